/** Gathers for `querymock report`. It never throws, and lib/report/gather has the full types. */
export interface Observer {
  /** A QueryMock was made or reset. */
  began: () => void;
  registered(mock: object, doubts: readonly object[]): void;
  called(incoming: object, outcome: Promise<object>): void;
  missed(pending: object, error: Error): void;
  faulted(pending: object, findings: readonly object[], body: unknown): void;
}
