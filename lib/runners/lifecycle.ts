/** What `attach` and `isolate` need of a QueryMock. */
export interface Lifecycle {
  /** Intercepts, and resets. */
  setup(url: unknown): void;
  /** Intercepts, and leaves the mocks as they are. */
  intercept(url: unknown): void;
  cleanup(): void;
  reset(): void;
  /** Says how many tests are waiting for a subtest. */
  nest(depth: number): void;
  /** The problems that have not been handed out before, as one error, less those in `shown`. */
  newProblems(shown?: string): Error | undefined;
}

type Ending = Pick<AbortSignal, 'aborted'>;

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
    const depth = this.#betweenHooks.length;
    // That of a subtest which skipped itself is still there.
    if (nests) this.lifecycle.nest(overlaps ? 0 : Math.max(0, depth - 1));
    this.#betweenHooks.push(signal);
    if (depth === 0) return this.lifecycle.setup(url);
    this.lifecycle.intercept(url);
    if (!overlaps) this.lifecycle.nest(depth);
  }

  /** Jest may go on to concurrent tests, with no `beforeEach` to drop this test's mocks. */
  afterEach(signal: Ending | undefined, isJest: boolean): void {
    this.#betweenHooks.splice(this.#betweenHooks.indexOf(signal), 1);
    this.#betweenHooks = this.#betweenHooks.filter((it) => !it?.aborted);
    if (!this.mayOverlap) this.lifecycle.nest(Math.max(0, this.#betweenHooks.length - 1));
    if (this.#cleanUpIfIdle() && isJest && this.mayOverlap) this.lifecycle.reset();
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
