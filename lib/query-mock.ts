import { createEndpoint } from './answer/handle-request';
import type { CallLog } from './calls/call-log';
import {
  type Data,
  type GraphQLCall,
  type GraphQLRecord,
  GraphQLRecorder,
  type Variables,
} from './calls/graphql-recorder';
import type { Contract } from './contracts/contract';
import type * as fromCalls from './contracts/from-calls';
import type * as recordings from './contracts/recordings';
import type { RecordingOptions } from './contracts/recordings/options';
import type { RedactOptions } from './contracts/redact';
import { MisdirectedRequests } from './explain/misdirected';
import { requestFinding } from './explain/miss-finding';
import { summarize, unusedMocks } from './explain/verify';
import { captureCallSite } from './messages/call-site';
import { checkOptions, type Rule, rules } from './messages/options';
import { printPastSpies } from './messages/print-warning';
import { QueryMockError } from './messages/query-mock-error';
import type * as apollo from './mocks/apollo/response-mock';
import type { MockedResponse } from './mocks/apollo/types';
import {
  type ControlledHandle,
  controlledHandle,
  MockHandle,
  SubscriptionHandle,
} from './mocks/handles';
import { HeldReplies } from './mocks/held-replies';
import { history, type LoggedCall, toUnmatchedCall, type UnmatchedCall } from './mocks/history';
import { argumentMatcher } from './mocks/match/arguments';
import { targetOf } from './mocks/match/target';
import { variableMatcher } from './mocks/match/variables';
import { Mock } from './mocks/mock';
import { checkConfig, matchRules, replyRules } from './mocks/options/check-config';
import type {
  Fixture,
  MatchConfig,
  MockGraphQLConfig,
  QueryMockOptions,
  SchemaOption,
} from './mocks/options/config';
import { idleOptions } from './mocks/options/idle-options';
import { type Settings, toSettings } from './mocks/options/settings';
import type { MockState } from './mocks/state';
import { Subscribers } from './mocks/subscribers';
import { TestStates } from './mocks/test-states';
import type { Warning } from './mocks/warnings';
import type { Endpoint } from './protocol/endpoint';
import { attach, type Hooks } from './runners/attach';
import { isolate } from './runners/isolate';
import { RunningTests } from './runners/lifecycle';
import type { DeepPartial } from './schema/types';
import { isolations } from './timing/isolation';
import { describeAddress, toAddresses, type Urls } from './transports/address';
import { bareHost, type Host, needsNode } from './transports/host';
import { Interception } from './transports/interception';
import type * as playwright from './transports/playwright';
import type { PageOrContext, RouteOptions } from './transports/playwright/types';
import type { Listening, ListenOptions } from './transports/server/options';
import { createFetch } from './transports/web/fetch';
import { createWebSocketClass, type WebSocketClass } from './transports/web/websocket';
import { isObject } from './values/kinds';
import { obtain } from './values/memo';
import type { Watch, Watcher } from './watch/watcher';

/** Complete without a schema, and any part with one. */
type DataFor<TData, TSchema> = undefined extends TSchema ? Fixture<TData> : DeepPartial<TData>;

const NO_URL = Symbol('no URL');

type WatchingHost = Host & { watch?: Watch };

type MockMethod = `mock${string}` & keyof QueryMock;

// eslint-disable-next-line @typescript-eslint/unbound-method -- only marks where the stack ends
const callSiteOf = (method: MockMethod) => captureCallSite(QueryMock.prototype[method]);

/** All of a QueryMock but its host, which each entry of the package gives it. */
export class QueryMock<out TSchema extends SchemaOption = SchemaOption> extends GraphQLRecorder {
  /** @internal */
  readonly settings: Settings;
  /** @internal */
  readonly endpoint: Endpoint;
  readonly #host: WatchingHost;
  readonly #states: TestStates;
  readonly #interception: Interception;
  readonly #fetch: typeof fetch;
  #WebSocket: WebSocketClass | undefined;
  #urls: unknown;
  readonly #watchers = new Map<object, Watcher>();
  readonly #misdirected = new MisdirectedRequests({
    whereabouts: () => this.#interception.whereabouts(),
    hasMocksButNoCalls: () => this.#state.registry.all.length > 0 && this.#state.arrivals === 0,
    awaitsSubscriber: () =>
      this.#state.registry.all.some((it) => it.subscribers && it.log.count === 0),
    report: (problem) =>
      this.#state.report(new QueryMockError(problem), requestFinding('misdirected', problem)),
    arrivals: () => this.#state.arrivals,
    warn: (message, print) => this.#state.warn(message, print),
  });
  readonly #tests = new RunningTests({
    setup: (url) => this.setup(url as Urls),
    intercept: (url) => {
      this.#intercept(url);
      this.#refresh();
    },
    cleanup: () => this.cleanup(),
    finish: () => this.#states.finish(),
    enterFile: (file) => this.settings.repeats.enter(file),
    nest: (depth) => this.#states.nest(depth),
    newProblems: (shown = '') => {
      this.#misdirected.report(shown !== '');
      const problems = this.#state.takeNewProblems();
      return summarize(problems.filter(({ message }) => !shown.includes(message)));
    },
  });

  constructor(options: QueryMockOptions<TSchema> = {}, host: WatchingHost = bareHost) {
    super();
    this.#host = host;
    const settings = (this.settings = toSettings(
      options,
      {
        connectionHints: () => this.#misdirected.hints(),
        forward: (request) => host.forward(request),
      },
      host.readJson,
    ));
    const endpoint = (this.endpoint = createEndpoint(settings, () => this.#state));
    const freeze = () => {
      const state = this.#state;
      return createEndpoint(settings, () => state);
    };
    this.#states = new TestStates(settings);
    this.#interception = new Interception({ host, endpoint, freeze });
    this.#fetch = createFetch(endpoint);
  }

  get #state(): MockState {
    return this.#states.current;
  }

  /** @internal */
  get log(): CallLog<GraphQLRecord> {
    return this.#state.log;
  }

  /** A `fetch` that answers from these mocks without intercepting anything. It needs no `setup`. */
  get fetch(): typeof fetch {
    this.#misdirected.bypassed = true;
    const isolation = isolations.current();
    if (!isolation) return this.#fetch;
    // It stays with the isolated test that read it, whoever calls it: React schedules for all tests.
    const runInside = this.#host.isolator();
    return (...args) => runInside(isolation, () => this.#fetch(...args));
  }

  /** A class to give a client as its `webSocketImpl`. Like `fetch`, it needs no `setup`. */
  get WebSocket(): WebSocketClass {
    this.#misdirected.bypassed = true;
    return (this.#WebSocket ??= createWebSocketClass(this.endpoint));
  }

  /** Resets, and intercepts the URLs and their WebSocket twins. Safe to call before every test. */
  setup(url: Urls): void {
    this.#intercept(url);
    this.reset();
  }

  /** Drops mocks, calls and misses, and restores the fake schema's data. The URL stays intercepted. */
  reset(): void {
    this.#states.reset();
    this.settings.fake?.reset();
    this.#misdirected.forget();
    for (const watcher of this.#watchers.values()) watcher.refresh();
    this.#refresh();
  }

  /** Stops intercepting, clears this instance's timers and closes its sockets. Calls stay readable. */
  cleanup(): void {
    // Other tests are running beside an isolated one.
    if (!this.#states.isIsolated) {
      this.#interception.close();
      this.#misdirected.unwatch();
    }
    this.#states.cleanup();
  }

  /** Runs `setup` before each test, and `verify` and `cleanup` after it. */
  attach(url: Urls, hooks?: Hooks): void;
  /** Without a URL it intercepts nothing, which is enough for `querymock/apollo`. */
  attach(hooks?: Hooks): void;
  attach(...args: unknown[]): void {
    const hasUrl = args.length > 0 && !(isObject(args[0]) && 'beforeEach' in args[0]);
    const [url, hooks] = hasUrl ? args : [NO_URL, ...args];
    attach(url, this.#tests, hooks);
    this.settings.isAttached = true;
  }

  /**
   * Records and checks the GraphQL that msw's server or nock answers, and makes a miss of what it
   * leaves unanswered. It lasts across resets, until the returned function is called.
   * @example
   * queryMock.attach();
   * queryMock.watch(server);
   */
  watch(other: object): () => void {
    const start = this.#host.watch ?? needsNode('watch', 'In a page, mock with setup(url).');
    const watcher = obtain(this.#watchers, other, () =>
      start(other, {
        state: () => this.#state,
        intercepts: (url) => !!this.#interception.whereabouts()?.hasOrigin(url),
      }),
    );
    this.#misdirected.bypassed = true;
    this.settings.print = printPastSpies;
    return () => {
      if (this.#watchers.get(other) === watcher) this.#watchers.delete(other);
      watcher.stop();
    };
  }

  /** @internal Keeps a MockLink with the isolated test that made it: React schedules for all tests. */
  forLink(): <T>(work: (state: MockState, url?: string) => T) => T {
    this.#misdirected.bypassed = true;
    const isolation = isolations.current();
    return (work) => {
      const run = () => work(this.#state, this.#url);
      return isolation ? this.#host.isolator()(isolation, run) : run();
    };
  }

  /**
   * Returns a function that runs `test` with mocks, calls, misses and rows of its own, on top of
   * the mocks registered outside it, and rejects with its own misses.
   * @example
   * it.concurrent('loads', queryMock.isolate(loadsTheUser));
   */
  isolate<This, Args extends unknown[], Result>(
    test: (this: This, ...args: Args) => Result,
  ): (this: This, ...args: Args) => Promise<Awaited<Result>> {
    const runInside = this.#host.isolator();
    return isolate(test, this.#tests, (isolation, work) => {
      this.#states.isolate(isolation);
      return runInside(isolation, work);
    });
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

  /** Registers the `mocks` of Apollo's MockedProvider as they are, and returns a handle for each. */
  mockResponses(mocks: readonly MockedResponse[]): MockHandle[] {
    const { registerResponses } = require('./mocks/apollo/response-mock') as typeof apollo;
    const registered = registerResponses(mocks, callSiteOf('mockResponses'), this.#state);
    this.#refresh();
    return registered.map(({ log }) => new MockHandle(log));
  }

  /**
   * Answers what has no mock from a file of recordings, or records it there, until the reset.
   * A HAR file is only replayed. So is a file's parsed content, which is what a browser takes.
   */
  useRecording(
    file: string | URL | readonly Contract[] | { log: object },
    options: RecordingOptions = {},
  ): void {
    const { openRecording } = require('./contracts/recordings') as typeof recordings;
    this.#state.recording = openRecording(file, options, this.#state.warn);
    this.#refresh();
  }

  /** The answered calls, in arrival order. */
  getCalls(): GraphQLCall[] {
    return this.calls();
  }

  /** The calls that no mock matched, each with its `reason`. */
  unmatchedCalls(): UnmatchedCall[] {
    return this.#state.decided().misses.map(toUnmatchedCall);
  }

  /** The answered and the unmatched calls together, in arrival order. */
  history(): LoggedCall[] {
    return history(this.#state.decided());
  }

  /** The likely mistakes found since the reset, such as data that does not fit its operation. */
  warnings(): Warning[] {
    return this.#state.decided().currentWarnings();
  }

  /** Throws if anything went wrong since the reset; with `unused`, also for mocks never called. */
  verify(options: { unused?: boolean } = {}): void {
    checkOptions('verify', options, { unused: rules.boolean });
    this.#state.conclude();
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

  /** The answered calls as contracts. `redact` or `keep` takes secrets out of variables and data too. */
  toContracts(options: RedactOptions = {}): Contract[] {
    return (require('./contracts/from-calls') as typeof fromCalls).toContracts(
      this.log.records,
      options,
      this.#state.warn,
    );
  }

  /** Serves these mocks on a real port, by default a free one on 127.0.0.1. */
  async listen(options: ListenOptions = {}): Promise<Listening> {
    this.#misdirected.bypassed = true;
    return this.#host.listen(() => this.endpoint, options);
  }

  /**
   * Answers a Playwright page's operations from these mocks, and with `app`, those that the app's
   * server sends for that page. Resolves to what removes the routes.
   */
  async route(
    pageOrContext: PageOrContext,
    url: Urls,
    options?: RouteOptions,
  ): Promise<() => Promise<void>> {
    this.#misdirected.bypassed = true;
    const { routePage } = require('./transports/playwright') as typeof playwright;
    return routePage(pageOrContext, url, { endpoint: this.endpoint, host: this.#host }, options);
  }

  #register(method: MockMethod, given: object, known: Record<string, Rule>): Mock {
    const site = callSiteOf(method);
    checkConfig(method, given, known);
    const config: MockGraphQLConfig = { ...given };
    if (method === 'mockSubscription') config.operation ??= 'subscription';
    const target = targetOf(method, config, this.settings.limits.depth);
    const matcher = variableMatcher(method, config);
    const args = argumentMatcher(method, config);
    const mock = new Mock({ target, matcher, args }, config, site, this.#state);
    this.#refresh();
    this.#state.register(mock, idleOptions(config));
    return mock;
  }

  #intercept(urls: unknown): void {
    if (urls === NO_URL) return;
    this.#interception.open(urls);
    this.#urls = urls;
  }

  /** The first whole URL that is set up, which a link's calls are taken to be for. */
  get #url(): string | undefined {
    const addresses = this.#urls === undefined ? [] : toAddresses('setup', this.#urls);
    const whole = addresses.find(
      (it) => typeof it.origin === 'string' && typeof it.path === 'string' && !it.socketsOnly,
    );
    return whole && describeAddress(whole);
  }

  #refresh(): void {
    this.#interception.refresh();
    this.#misdirected.watch();
  }
}
