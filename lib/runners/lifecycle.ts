/** What `attach` and `isolate` need of a QueryMock. */
export interface Lifecycle {
  /** Intercepts, and resets. */
  setup(url: unknown): void;
  /** Intercepts, and leaves the mocks as they are. */
  intercept(url: unknown): void;
  cleanup(): void;
  /** Says that the present mocks are those of a test that is over. */
  finish(): void;
  /** Says which file the next test is in. */
  enterFile(file: unknown): void;
  /** Says how many tests are waiting for a subtest. */
  nest(depth: number): void;
  /** The problems that have not been handed out before, as one error, less those in `shown`. */
  newProblems(shown?: string): Error | undefined;
}

type Ending = Pick<AbortSignal, 'aborted' | 'addEventListener'>;

/** Counts the tests that use a QueryMock, so that one that ends leaves it to those that run on. */
export class RunningTests {
  readonly lifecycle: Lifecycle;
  /** That of the latest `attach`. */
  url: unknown;
  /** Whether `isolate` has been called. Until then, tests run in turn unless the runner says otherwise. */
  mayOverlap = false;
  /** For each test between its hooks, the signal that node:test aborts at its end, if it has one. */
  #betweenHooks: (Ending | undefined)[] = [];
  #isolated = 0;

  constructor(lifecycle: Lifecycle) {
    this.lifecycle = lifecycle;
  }

  /** Vitest skips `afterEach` once another has thrown, and node:test for a test that skips itself. */
  beforeEach(url: unknown, concurrent: boolean | undefined, signal?: Ending): void {
    const overlaps = concurrent ?? this.mayOverlap;
    // Only node:test has subtests, and only it says by a signal alone whether a test still runs.
    const nests = concurrent === undefined && signal !== undefined;
    this.#betweenHooks = overlaps || nests ? this.#betweenHooks.filter((it) => !it?.aborted) : [];
    if (this.#betweenHooks.push(signal) === 1) return this.lifecycle.setup(url);
    this.lifecycle.intercept(url);
    if (overlaps) return;
    this.#nest();
    signal?.addEventListener('abort', () => this.#nest());
  }

  afterEach(signal?: Ending): void {
    this.#betweenHooks.splice(this.#betweenHooks.indexOf(signal), 1);
    this.#betweenHooks = this.#betweenHooks.filter((it) => !it?.aborted);
    if (!this.mayOverlap) this.#nest();
    if (this.#cleanUpIfIdle()) this.lifecycle.finish();
  }

  #nest(): void {
    const running = this.#betweenHooks.filter((it) => !it?.aborted);
    this.lifecycle.nest(Math.max(0, running.length - 1));
  }

  /** Returns what ends the test. Jest runs a concurrent test without its hooks. */
  beginIsolated(url: unknown): () => void {
    if (url === undefined) return () => undefined;
    if (this.#betweenHooks.length === 0) this.lifecycle.intercept(url);
    this.#isolated++;
    return () => {
      this.#isolated--;
      this.#cleanUpIfIdle();
    };
  }

  #cleanUpIfIdle(): boolean {
    const isIdle = this.#betweenHooks.length + this.#isolated === 0;
    if (isIdle) this.lifecycle.cleanup();
    return isIdle;
  }
}
