/** Gathers for `querymock report`. It never throws, and lib/report/gather has the full types. */
export interface Observer {
  /** A test has begun to use a QueryMock or a link. */
  began: () => void;
  /** `index` is the mock's place in a provider's array. */
  registered(mock: object, doubts: readonly object[], index?: number): void;
  /** Only for a call that may never be `answered`. */
  arrived(pending: object): void;
  /** With the outcome or a promise of it, or with nothing if the connection fails. */
  answered(pending: object, outcome?: object): void;
  missed(pending: object, error: Error): void;
  faulted(pending: object, findings: readonly object[], body: unknown): void;
  /** Another package has changed, so calls may go unseen. `message` names it, and says what to do. */
  incomplete(message: string): void;
}
