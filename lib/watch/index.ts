// `queryMock.watch`: another library answers, and the QueryMock records, checks and explains.
import { usageError } from '../messages/options';
import { show } from '../messages/show';
import { type Dictionary, isFunction } from '../values/kinds';
import type { MswServer } from './msw/handlers';
import type * as ofMsw from './msw/watch';
import type * as ofNock from './nock/watch';
import type { Watch } from './watcher';

const has = (value: unknown, method: string) => isFunction((Object(value) as Dictionary)[method]);

export const watch: Watch = (other, owner) => {
  const { events, default: main } = Object(other) as Dictionary;
  if (has(events, 'on') && has(other, 'listHandlers'))
    return (require('./msw/watch') as typeof ofMsw).watchMsw(other as MswServer, owner);
  // `require('nock')` gives nock 15 as `{ default }`.
  const nock = [main, other].find((it) => isFunction(it) && has(it, 'cleanAll'));
  if (nock) return (require('./nock/watch') as typeof ofNock).watchNock(nock as ofNock.Nock, owner);

  const given = has(other, 'intercept') ? 'one scope of nock' : show(other, 60);
  throw usageError(
    'watch',
    `it takes what msw's setupServer() returns (msw 2 or 3), or nock itself (14 or 15), but got ${given}.`,
  );
};
