// Passes operations and replies on to the command, which has the schema and finds the literals.
import { resolve } from 'node:path';
import { formOf, parsed } from '../../explain/fixtures/check-reply';
import type { Trace } from '../../messages/capture-stack';
import { harmlessly } from '../../messages/harmlessly';
import { placesIn } from '../../messages/read-stack';
import type { MockedResponse } from '../../mocks/apollo/types';
import type { Responder } from '../../mocks/mock';
import type { PendingOperation } from '../../mocks/pending-operation';
import { credentialsIn } from '../../secrets/credentials';
import { toJson } from '../../values/json';
import { type Dictionary, isBytes } from '../../values/kinds';
import { memoize, obtain } from '../../values/memo';
import type { Check, Reply } from '../journal';
import { hiderFor } from './hide';
import { digestOf } from './identify-mock';
import type { Write } from './write-journal';

type Call = Pick<Check, 'test'> & { number: number };

export interface Given {
  responder: Responder;
  /** The mock's data, if a schema made the body. */
  stated?: unknown;
  body?: unknown;
}

/** A document or a schema is long, and comes again and again. */
const texts = new Map<string, number>();

const idOf = (text: string, write: Write) =>
  obtain(texts, text, () => {
    write(['text', texts.size, text]);
    return texts.size;
  });

export function checkOf(
  pending: PendingOperation,
  { number, test }: Call,
  write: Write,
  reply?: Reply,
): Check {
  const { operation, request, link } = pending;
  const { text } = operation.document;
  const document = idOf(text, write);
  const withoutFiles = (it: object) => (isBytes(it) ? '' : undefined);
  const variables = toJson(pending.variables, 'variables', withoutFiles) as Dictionary;
  const all = credentialsIn(request.headers, request.url.search);
  const shown = all.length > 0 ? text + JSON.stringify([variables, reply]) : '';
  const credentials = all.filter((it) => shown.includes(it));
  const { name } = operation;
  return { call: number, test, document, name, variables, isByLink: !!link, credentials, reply };
}

export function withReply(
  pending: PendingOperation,
  call: Call,
  write: Write,
  given: Given & { setUp: Trace | undefined; isToFix: boolean },
): Check {
  const { responder, stated, setUp } = given;
  const { site, isWatched } = responder;
  const { fake, fill = true } = pending.state.settings;
  return checkOf(pending, call, write, {
    mock: hiderFor({ call: pending })(responder.describe()),
    form: formOf(responder),
    body: parsed(given.body),
    isOff: pending.state.modeFor(responder) === 'off',
    places: site && (site.trace ? placesOf(site.trace) : []),
    setUp: isWatched && setUp ? placesOf(setUp) : undefined,
    twins: twinsOf(responder),
    stated: stated ? { data: harmlessly(() => toJson(stated, 'data')), isFilled: fill } : undefined,
    schema: given.isToFix && fake ? idOf(fake.sdl(), write) : undefined,
  });
}

export const placesOf = memoize((trace: Trace) =>
  (harmlessly(() => placesIn(trace)) ?? []).map((it) => ({ ...it, file: resolve(it.file) })),
);

const resultOf = memoize((response: object) => {
  const { newData, result } = response as MockedResponse;
  return digestOf(newData ?? result);
});

function twinsOf(mock: Responder): Reply['twins'] {
  const { array, response } = mock;
  const twins =
    response && array?.filter((it) => resultOf(it.response ?? {}) === resultOf(response));
  return twins && { count: twins.length, index: twins.indexOf(mock) };
}
