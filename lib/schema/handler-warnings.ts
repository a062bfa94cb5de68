import type { Warn } from '../messages/print-warning';

/** Where `fake.handler()` warns, by the request that a QueryMock gave it. */
export const handlerWarnings = new WeakMap<object, Warn>();
