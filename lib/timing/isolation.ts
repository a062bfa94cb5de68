/** One run of a function given to `queryMock.isolate`. State that it keeps apart is keyed by this. */
export interface Isolation {
  /** The isolation that it started in, as those of two QueryMocks may nest. */
  readonly parent: Isolation | undefined;
}

/** Runs `work`, and all that it starts, inside an isolation. */
export type Enter = <T>(isolation: Isolation, work: () => T) => T;

/** `current` is replaced by the first `isolate`, so that it costs nothing until then. */
export const isolations = {
  current: (): Isolation | undefined => undefined,
};
