import { checkValue } from '../messages/options';
import { Repeats } from '../messages/repeats';
import { toSettings } from '../mocks/options/settings';
import { MockState } from '../mocks/state';
import { isFunction, isObject } from '../values/kinds';
import { TIED } from './tied';

/** @internal Runs `work` with the state of the test that a link belongs to, and the URL that is set up. */
export type InTest = <T>(work: (state: MockState, url?: string) => T) => T;

/** A QueryMock, whose class is a layer above this one. */
interface QueryMock {
  verify(): void;
  /** @internal */
  forLink(): InTest;
}

const tied = () => Reflect.get(globalThis, TIED) as QueryMock | undefined;

/**
 * Ties every MockedProvider and MockLink to a QueryMock, or with `undefined` to none. Their calls
 * are then its calls, and it answers what their own mocks do not.
 * @example
 * const queryMock = new QueryMock();
 * setQueryMock(queryMock);
 * queryMock.attach();
 */
export function setQueryMock(queryMock: QueryMock | undefined): void {
  checkValue('setQueryMock', 'the argument', queryMock, [
    'a QueryMock',
    (it) => it === undefined || (isObject(it) && isFunction(it.forLink)),
  ]);
  Reflect.set(globalThis, TIED, queryMock);
}

/** @internal For one link. Without a QueryMock it has a state of its own, which only warns. */
export function testOfLink(repeats = () => new Repeats()): InTest {
  let queryMock = tied();
  let inTest = queryMock?.forLink();
  return (work) => {
    if (queryMock !== tied()) inTest = (queryMock = tied())?.forLink();
    return (inTest ??= alone(repeats()))(work);
  };
}

function alone(repeats: Repeats): InTest {
  const forward = () => Promise.reject(new Error('Only a QueryMock passes operations through.'));
  const settings = toSettings({ onMiss: 'warn' }, { connectionHints: () => [], forward });
  const state = new MockState({ ...settings, repeats });
  return (work) => work(state);
}
