/** Gathers for `querymock report`. It never throws, and lib/report/gather has the full types. */
export interface Observer {
  /** A test has begun to use a QueryMock or a link. */
  began: () => void;
  /** `index` is the mock's place in a provider's array. */
  registered(mock: object, index?: number): void;
  /** Only for a call that may never be `answered`. */
  arrived(pending: object): void;
  /** With the outcome or a promise of it, or with nothing if the connection fails. */
  answered(pending: object, outcome?: object): void;
  /** What had arrived turns out to have gone to a real server. */
  withdrawn(pending: object): void;
  /** `trace` leads to the set-up file, where msw's handlers may be. */
  watching(trace: object): void;
  /** A mock's data, before the QueryMock's schema fills it in or refuses it. */
  stated(pending: object, responder: object, data: unknown): void;
  /** A successful reply's body, or an event. */
  replied(pending: object, responder: object, body: unknown): void;
  /** `source` is the call, the request or the mock that they are about, and may hold their secrets. */
  found(findings: readonly object[], source: object): void;
  /** A miss, or else a failed call. The process may end before it is certain, so it counts until cleared. */
  suspected(key: object, source: object, miss?: object): void;
  cleared(key: object): void;
  /** A check has thrown this, so a finding may be missing. */
  broke(error: unknown): void;
  /** Calls may go unseen. `message` says why, and what to do. */
  incomplete(message: string): void;
}
