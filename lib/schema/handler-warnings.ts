import type { Warn } from '../messages/print-warning';

/**
 * Where `fake.handler()` warns, by the request that a QueryMock gave it. This is no argument because
 * a handler's arguments are public, and a user's own handler may pass them on to a fake's.
 */
export const handlerWarnings = new WeakMap<object, Warn>();
