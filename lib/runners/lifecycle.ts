/** What `attach` and `isolate` need of a QueryMock. */
export interface Lifecycle {
  /** Intercepts, and resets. */
  setup(url: unknown): void;
  /** Intercepts, and leaves the mocks as they are. */
  intercept(url: unknown): void;
  cleanup(): void;
  /** For a request that the test sent without awaiting it, or a socket that is closing. */
  underWay(): Promise<unknown> | undefined;
  /** The problems that have not been handed out before, as one error, less those in `shown`. */
  newProblems(shown?: string): Error | undefined;
}

/** Counts the tests that use a QueryMock, so that one that ends leaves it to those that run on. */
export class RunningTests {
  readonly lifecycle: Lifecycle;
  /** That of the latest `attach`. */
  url: unknown;
  /** Whether `isolate` has been called. Until then, tests are taken to run one after another. */
  mayOverlap = false;
  #betweenHooks = 0;
  #isolated = 0;

  constructor(lifecycle: Lifecycle) {
    this.lifecycle = lifecycle;
  }

  /** `alone` puts the count right after a test whose `afterEach` the runner skipped. */
  beforeEach(url: unknown, alone: boolean): void {
    if (alone || !this.mayOverlap) this.#betweenHooks = 0;
    if (this.#betweenHooks++ === 0) this.lifecycle.setup(url);
    else this.lifecycle.intercept(url);
  }

  afterEach(): void {
    this.#betweenHooks = Math.max(0, this.#betweenHooks - 1);
    this.#cleanUpIfIdle();
  }

  /** Returns what ends the test. Jest runs a concurrent test without its hooks. */
  beginIsolated(url: unknown): () => void {
    if (url === undefined) return () => undefined;
    if (this.#betweenHooks === 0) this.lifecycle.intercept(url);
    this.#isolated++;
    return () => {
      this.#isolated--;
      this.#cleanUpIfIdle();
    };
  }

  #cleanUpIfIdle(): void {
    if (this.#betweenHooks + this.#isolated === 0) this.lifecycle.cleanup();
  }
}
