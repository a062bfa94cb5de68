import type { MockState } from '../mocks/state';

/** The QueryMock that watches. */
export interface Owner {
  /** That of the test whose code is running. */
  state(): MockState;
  /** Whether it is set up for the URL's origin, and so explains its requests itself. */
  intercepts(url: URL): boolean;
}

export interface Watcher {
  /** Mends what a test's clean-up may have undone. */
  refresh(): void;
  stop(): void;
}

export type Watch = (other: unknown, owner: Owner) => Watcher;
