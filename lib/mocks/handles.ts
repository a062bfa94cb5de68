import { checkValue } from '../messages/options';
import { toNetworkError } from '../protocol/plain-http/network-error';
import type { CallLog } from '../calls/call-log';
import {
  type Data,
  type GraphQLRecord,
  GraphQLRecorder,
  type Variables,
} from '../calls/graphql-recorder';
import { Recorder } from '../calls/recorder';
import { isArray, isObject } from '../values/kinds';
import type { Subscribers } from './subscribers';
import { errorsRule } from './options/check-config';
import type { Fixture, MockGraphQLConfig } from './options/config';
import type { HeldReplies } from './held-replies';

/** The calls that one mock answered. It keeps them after a reset. */
export class MockHandle<TData = Data, TVariables = Variables> extends GraphQLRecorder<
  TData,
  TVariables
> {
  /** @internal */
  declare readonly log: CallLog<GraphQLRecord>;

  /** @internal */
  constructor(log: CallLog<GraphQLRecord>) {
    super();
    // Not enumerable, so that a runner that prints the handle does not print the whole QueryMock.
    Object.defineProperty(this, 'log', { value: log });
  }
}

/** Call it to release the replies. */
export interface ControlledHandle<TData = Data, TVariables = Variables> extends MockHandle<
  TData,
  TVariables
> {
  (): void;
  /** Fails the connection instead. */
  reject(error?: Exclude<MockGraphQLConfig['networkError'], boolean> | string): void;
  /** Sends one more part of a reply with `@defer` or `@stream`, starting with the first. */
  releaseNext(): void;
}

export function controlledHandle<TData, TVariables>(
  log: CallLog<GraphQLRecord>,
  held: HeldReplies,
): ControlledHandle<TData, TVariables> {
  const release = Object.assign(() => held.release(Infinity), {
    reject: (error?: unknown) => held.reject(toNetworkError(error)),
    releaseNext: () => held.release(1),
  });
  Object.defineProperty(release, 'log', { value: log });
  return Object.setPrototypeOf(release, callableHandle) as ControlledHandle<TData, TVariables>;
}

/** A handle's members on top of a function's, so that `call` and `bind` still work. */
const callableHandle = [Recorder, GraphQLRecorder].reduce<object>((base, { prototype }) => {
  const members = Object.getOwnPropertyDescriptors<object>(prototype);
  return Object.create(base, { ...members, constructor: { value: Function } }) as object;
}, Function.prototype);

export class SubscriptionHandle<
  TData = Data,
  TVariables = Variables,
  TFixture = Fixture<TData>,
> extends MockHandle<TData, TVariables> {
  readonly #subscribers: Subscribers;

  /** @internal */
  constructor(log: CallLog<GraphQLRecord>, subscribers: Subscribers) {
    super(log);
    this.#subscribers = subscribers;
  }

  /** How many clients are subscribed now. */
  get subscriberCount(): number {
    return this.#subscribers.subscriberCount;
  }

  /** Sends an event. Those sent before the first subscriber arrives wait for it. */
  next(data: TFixture): void {
    checkValue('next', 'the data', data, [
      'an object',
      (value) => value === null || isObject(value),
    ]);
    this.#subscribers.push({ type: 'next', data });
  }

  /** Ends the subscription with GraphQL errors. */
  error(errors: Error | Data | readonly (Error | Data)[]): void {
    const list = isArray(errors) ? errors : [errors];
    checkValue('error', 'the errors', list, errorsRule);
    this.#subscribers.push({ type: 'error', errors: list });
  }

  complete(): void {
    this.#subscribers.push({ type: 'complete' });
  }

  /** Drops the subscribers' connections, as a network would. The mock serves them if they return. */
  disconnect(): void {
    this.#subscribers.push({ type: 'disconnect' });
  }
}
