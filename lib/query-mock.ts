import { toContracts } from './contracts/from-calls';
import type { Contract } from './contracts/contract';
import { MisdirectedRequests } from './explain/misdirected';
import { captureCallSite } from './messages/call-site';
import { checkOptions, type Rule, rules } from './messages/options';
import { attach, type Hooks } from './runners/attach';
import { Subscribers } from './mocks/subscribers';
import { checkConfig, matchRules, replyRules } from './mocks/options/check-config';
import type {
  Fixture,
  MatchConfig,
  MockGraphQLConfig,
  QueryMockOptions,
  SchemaOption,
} from './mocks/options/config';
import { createEndpoint } from './answer/handle-request';
import { QueryMockError } from './messages/query-mock-error';
import { HeldReplies } from './mocks/held-replies';
import {
  type ControlledHandle,
  controlledHandle,
  MockHandle,
  SubscriptionHandle,
} from './mocks/handles';
import { history, type LoggedCall, toUnmatchedCall, type UnmatchedCall } from './mocks/history';
import { Mock } from './mocks/mock';
import { type Settings, toSettings } from './mocks/options/settings';
import { MockState } from './mocks/state';
import { summarize, unusedMocks } from './explain/verify';
import type { Endpoint } from './protocol/endpoint';
import type { CallLog } from './calls/call-log';
import {
  type Data,
  type GraphQLCall,
  type GraphQLRecord,
  GraphQLRecorder,
  type Variables,
} from './calls/graphql-recorder';

import type { DeepPartial } from './schema/types';
import { Lifetime } from './timing/lifetime';
import { createFetch } from './transports/web/fetch';
import type { UrlPattern } from './transports/address';
import { host } from './transports/host';
import { Interception } from './transports/interception';
import type { Listening, ListenOptions } from './transports/server/options';

/** Complete without a schema, and any part with one. */
type DataFor<TData, TSchema> = undefined extends TSchema ? Fixture<TData> : DeepPartial<TData>;

/**
 * Answers an app's GraphQL requests from mocks, and records them.
 * @example
 * const queryMock = new QueryMock();
 * queryMock.attach('https://api.example.com/graphql');
 *
 * it('loads the user', async () => {
 *   const user = queryMock.mockQuery({ name: 'User', data: { user: { name: 'Ada' } } });
 *   await loadUser('1');
 *   expect(user.variables()).toEqual({ id: '1' });
 * });
 */
export class QueryMock<out TSchema extends SchemaOption = SchemaOption> extends GraphQLRecorder {
  /** @internal */
  readonly settings: Settings;
  /** @internal */
  readonly endpoint: Endpoint = createEndpoint(() => this.#state);
  #state: MockState;
  readonly #fetch = createFetch(this.endpoint);
  readonly #interception = new Interception({
    endpoint: this.endpoint,
    freeze: () => {
      const state = this.#state;
      return createEndpoint(() => state);
    },
  });
  readonly #misdirected = new MisdirectedRequests({
    whereabouts: () => this.#interception.whereabouts(),
    hasMocksButNoCalls: () => this.#state.registry.all.length > 0 && this.#state.arrivals === 0,
    report: (problem) => this.#state.report(new QueryMockError(problem)),
  });

  constructor(options: QueryMockOptions<TSchema> = {}) {
    super();
    this.settings = toSettings(options, () => this.#misdirected.hints());
    this.#state = new MockState(this.settings);
  }

  /** @internal */
  get log(): CallLog<GraphQLRecord> {
    return this.#state.log;
  }

  /** A `fetch` that answers from these mocks without intercepting anything. It needs no `setup`. */
  get fetch(): typeof fetch {
    this.#misdirected.bypassed = true;
    return this.#fetch;
  }

  /** Resets, and intercepts the URL. Safe to call before every test. */
  setup(url: string | URL | UrlPattern): void {
    this.#interception.open(url);
    this.reset();
  }

  /** Drops mocks, calls and misses, and restores the fake schema's data. The URL stays intercepted. */
  reset(): void {
    this.#state.interrupt();
    this.#state = new MockState(this.settings, this.#state);
    this.settings.fake?.reset();
    this.#misdirected.forget();
    this.#interception.refresh();
    this.#misdirected.watch();
  }

  /** Stops intercepting and clears this instance's timers. The calls stay readable. */
  cleanup(): void {
    this.#interception.close();
    this.#misdirected.unwatch();
    this.#state.interrupt();
    this.settings.untilCleanup.end();
    this.settings.untilCleanup = new Lifetime();
  }

  /** Runs `setup` before each test, and `verify` and `cleanup` after it. */
  attach(url: string | URL | UrlPattern, hooks?: Hooks): void {
    const setup = () => this.setup(url);
    const newProblems = () => {
      this.#misdirected.report();
      return summarize(this.#state.takeNewProblems());
    };
    const pendingArrival = () => host.pendingArrival();
    attach({ setup, pendingArrival, newProblems, cleanup: () => this.cleanup() }, hooks);
  }

  /** Registers a mock for a query, a mutation or a single subscription event. */
  mockQuery<TData = Data, TVariables = Variables>(
    config: MockGraphQLConfig<TData, TVariables, DataFor<NoInfer<TData>, TSchema>>,
  ): MockHandle<TData, TVariables> {
    return new MockHandle(this.#register('mockQuery', config, replyRules).log);
  }

  /** Like `mockQuery`, but the replies wait until the returned function is called. */
  mockQueryWithControlledResolution<TData = Data, TVariables = Variables>(
    config: MockGraphQLConfig<TData, TVariables, DataFor<NoInfer<TData>, TSchema>>,
  ): ControlledHandle<TData, TVariables> {
    const mock = this.#register('mockQueryWithControlledResolution', config, replyRules);
    return controlledHandle(mock.log, (mock.held = new HeldReplies()));
  }

  /** Registers a subscription whose events the test sends through the handle. */
  mockSubscription<TData = Data, TVariables = Variables>(
    config: MatchConfig<TData, TVariables>,
  ): SubscriptionHandle<TData, TVariables, DataFor<TData, TSchema>> {
    const mock = this.#register('mockSubscription', config, matchRules);
    return new SubscriptionHandle(mock.log, (mock.subscribers = new Subscribers()));
  }

  /** The answered calls, in arrival order. */
  getCalls(): GraphQLCall[] {
    return this.calls();
  }

  /** The calls that no mock matched, each with its `reason`. */
  unmatchedCalls(): UnmatchedCall[] {
    return this.#state.misses.map(toUnmatchedCall);
  }

  /** The answered and the unmatched calls together, in arrival order. */
  history(): LoggedCall[] {
    return history(this.#state);
  }

  /** Throws if anything went wrong since the reset; with `unused`, also for mocks never called. */
  verify(options: { unused?: boolean } = {}): void {
    checkOptions('verify', options, { unused: rules.boolean });
    const error = summarize([
      ...this.#state.problems,
      ...(options.unused ? unusedMocks(this.#state) : []),
    ]);
    if (error) throw error;
  }

  /** Resolves when no request is being answered. Held replies and open streams do not count. */
  settled(): Promise<void> {
    return this.#state.running.settled();
  }

  /** The answered calls as contracts, without credentials. */
  toContracts(): Contract[] {
    return toContracts(this.log.records);
  }

  /** Serves these mocks on a real port, by default a free one on 127.0.0.1. */
  async listen(options: ListenOptions = {}): Promise<Listening> {
    this.#misdirected.bypassed = true;
    return host.listen(() => this.endpoint, options);
  }

  #register(
    method: `mock${string}` & keyof QueryMock,
    given: object,
    known: Record<string, Rule>,
  ): Mock {
    checkConfig(method, given, known);
    const config: MockGraphQLConfig = { ...given };
    if (method === 'mockSubscription') config.operation ??= 'subscription';
    // eslint-disable-next-line @typescript-eslint/unbound-method -- only marks where the stack ends
    const site = captureCallSite(QueryMock.prototype[method]);
    const mock = new Mock(method, config, site, this.#state);
    this.#interception.refresh();
    this.#misdirected.watch();
    this.#state.registry.add(mock);
    return mock;
  }
}
