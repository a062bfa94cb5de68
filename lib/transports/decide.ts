// Who answers a request in the test's process. docs/architecture.md has the same as a table.

export type Answerer =
  /** The QueryMock, hnock mock or contract for the URL. */
  | 'mocks'
  /** The user's own nock interceptors. */
  | 'nock'
  | 'msw'
  /** The stub that was the global fetch before querymock was imported. */
  | 'previous fetch'
  /** The request is left alone, so it goes wherever it would without querymock. */
  | 'network'
  /** It fails: with a miss on a mocked URL, and with nock's "no match" on another path. */
  | 'refusal';

/** Each but the first is true only if a request can still get there from the hook that asks. */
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
    // nock itself refuses what its interceptors do not match, so nobody can come after it.
    order.push('nock');
  } else {
    if (facts.isMswListening) order.push('msw');
    if (facts.hasPreviousFetch) order.push('previous fetch');
  }
  order.push('refusal');
  return order;
}
