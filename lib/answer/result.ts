import { messageOf, show } from '../messages/show';
import { platform } from '../platform';
import { andThen, attempt, isPromise, type MaybeAsync } from '../timing/maybe-async';
import { toJson } from '../values/json';
import { type Dictionary, isError, isObject } from '../values/kinds';
import { formatPath } from '../values/path';
import type { PendingOperation } from '../mocks/pending-operation';
import { badReply } from '../messages/query-mock-error';
import type { Responder } from '../mocks/mock';
import type { FixtureError } from '../schema/run/run';

interface Options {
  /** Whether `fill: false` applies. It does not to `autoMock`, which has no fixture. */
  isFixture: boolean;
  /** Gives each event of a subscription its own generated values. */
  event?: number;
}

/** Turns a mock's data into `{ data, errors? }`, through the fake schema if there is one. */
export function resultOf(
  pending: PendingOperation,
  responder: Responder,
  data: unknown,
  { isFixture, event }: Options,
): MaybeAsync<Dictionary> {
  const { fake, fill = true } = pending.state.settings;
  const run = () => {
    if (data !== undefined && data !== null && (!isObject(data) || isError(data))) {
      throw new TypeError(`data must be an object or null, but it is ${show(data)}.`);
    }
    if (!fake || data === null) return extractErrors(data);
    if (isFixture) platform.observer?.stated(pending, responder, data);
    const context = { headers: { ...pending.request.headers } };
    const options = { data, context, event, fill: fill || !isFixture, warn: pending.state.warn };
    return andThen(fake.run(pending.operation, pending.variables, options), (it) => ({ ...it }));
  };
  return attempt(run, (thrown) => {
    throw badReply(responder, messageOf(thrown), (Object(thrown) as FixtureError).at);
  });
}

function extractErrors(fixture: unknown): Dictionary {
  const errors: Dictionary[] = [];
  const data = toJson(fixture, 'data', (value, path) => {
    if (isPromise(value)) {
      throw new TypeError(`${formatPath(['data', ...path])} is a promise. Await it first.`);
    }
    if (!isError(value)) return undefined;
    errors.push({ ...formatError(value), path: [...path] });
    return null;
  });
  return errors.length > 0 ? { data, errors } : { data };
}

/** JSON would otherwise drop an Error's message. */
function formatError(error: Error): Dictionary {
  const { message, locations, path, extensions } = error as Error & Dictionary;
  const useful = isObject(extensions) && Object.keys(extensions).length > 0;
  return { message, locations, path, extensions: useful ? extensions : undefined };
}

/** A body as it will travel, with any Error in it spelt as a GraphQL error. */
export function toWire(body: unknown, root: string, responder: Responder): unknown {
  try {
    return toJson(body, root, (it) => (isError(it) ? toJson(formatError(it), root) : undefined));
  } catch (error) {
    throw badReply(responder, messageOf(error));
  }
}
