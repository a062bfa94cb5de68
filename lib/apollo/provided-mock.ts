import type { DocumentNode } from 'graphql';
import { Kind } from '../documents/graphql';
import { documentText, type Operation, parseDocument, pickOperation } from '../documents/parse';
import { scopeOf } from '../documents/selection';
import { documentDifference } from '../mocks/apollo/same-document';
import type { MockedResponse } from '../mocks/apollo/types';
import { contentOf } from '../mocks/match/target';
import type { VariableMatcher } from '../mocks/match/variables';
import { Mock, type Surroundings } from '../mocks/mock';
import { toExpectation } from '../values/differences';
import { type Dictionary, isFunction } from '../values/kinds';

export const toOperation = (query: unknown): Operation =>
  pickOperation(parseDocument(documentText(query), Infinity));

export const predicateOf = ({ request, variableMatcher }: MockedResponse) =>
  isFunction(request.variables) ? 'request.variables' : variableMatcher && 'variableMatcher';

/** An item of a link's array, as the core sees it. Apollo does the matching, and this explains it. */
export class ProvidedMock extends Mock {
  declare response: MockedResponse;
  /** The one that Apollo queues, without what is only for the client. */
  readonly copy: MockedResponse;

  constructor(
    response: MockedResponse,
    copy: MockedResponse,
    site: () => string,
    state: Surroundings,
  ) {
    const { definitions } = copy.request.query as DocumentNode;
    const node = definitions.find((it) => it.kind === Kind.OPERATION_DEFINITION);
    const target = { by: 'name', key: node?.name?.value ?? '', kind: node?.operation } as const;
    const config = { times: copy.maxUsageCount ?? 1, checkFixtures: response.checkFixtures };
    super({ target, matcher: matcherOf(response, copy) }, config, site, state);
    this.response = response;
    this.copy = copy;
    this.objection = (sent) => objectionTo(toOperation(copy.request.query), sent);
  }
}

function objectionTo(mocked: Operation, sent: Operation): string | undefined {
  if (contentOf(mocked) === contentOf(sent)) return undefined;
  return (
    documentDifference(mocked, sent) ??
    "it selects the same, but Apollo compares the text: give the mock the app's own document"
  );
}

function matcherOf(response: MockedResponse, { request }: MockedResponse): VariableMatcher {
  const accepts = () => false;
  const predicate = predicateOf(response);
  if (predicate) return { accepts, predicate };
  const sides = (actual: Dictionary, sent: Operation) => {
    const given = toExpectation(request.variables ?? {}, 'variables') as Dictionary;
    // Only the newer versions fill in the defaults of a mock, so a default shows where it is left out.
    const filled = { ...scopeOf(sent, given).variables };
    return { expected: filled, actual };
  };
  return { accepts, sides };
}
