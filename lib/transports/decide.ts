// Who answers a request in the test's process. docs/architecture.md has the same as a table.

export type Answerer =
  /** The mocks that were added to the URL's QueryMock, or an hnock mock or a contract for the URL. */
  | 'mocks'
  /** The user's own nock interceptors. */
  | 'nock'
  | 'msw'
  /** The stub that was the global fetch before querymock was imported. */
  | 'previous fetch'
  /** The request is left alone, so it goes wherever it would without querymock. */
  | 'network'
  /**
   * On another path, the request fails with nock's "no match". On a mocked URL it is a miss, unless
   * the QueryMock has a recording for it, `autoMock` or `passthrough`.
   */
  | 'refusal';

/** A library that this request cannot reach counts as absent: node:http has no previous fetch. */
export interface Facts {
  /** How much of the request's URL is set up in querymock. */
  mocked: 'url' | 'origin' | 'nothing';
  /** A nock interceptor of the user's, made before `setup`, could match its method and path. */
  hasEarlierInterceptor: boolean;
  /** One that was made after `setup` could. */
  hasLaterInterceptor: boolean;
  isMswListening: boolean;
  hasPreviousFetch: boolean;
}

/** Who is asked, in order. The first that has a reply for the request gives it. */
export function decide(facts: Facts): Answerer[] {
  const { mocked, hasEarlierInterceptor, hasLaterInterceptor } = facts;
  if (mocked === 'nothing') return ['network'];

  const order: Answerer[] = [];
  if (mocked === 'url') {
    if (hasEarlierInterceptor) order.push('nock');
    order.push('mocks');
    if (hasLaterInterceptor) order.push('nock');
  } else if (hasEarlierInterceptor || hasLaterInterceptor) {
    // Here nock fails a request whose body or headers differ, so nobody can be asked after it.
    order.push('nock');
  } else {
    if (facts.isMswListening) order.push('msw');
    if (facts.hasPreviousFetch) order.push('previous fetch');
  }
  order.push('refusal');
  return order;
}
