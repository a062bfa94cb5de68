import type { DocumentNode } from 'graphql';
import { documentText, type Operation, parseDocument, pickOperation } from '../documents/parse';
import { scopeOf } from '../documents/selection';
import type { Site } from '../messages/call-site';
import { documentDifference } from '../mocks/apollo/same-document';
import { contentOf } from '../mocks/match/target';
import type { VariableMatcher } from '../mocks/match/variables';
import { Mock, type Surroundings } from '../mocks/mock';
import { toExpectation } from '../values/differences';
import { type Dictionary, isFunction } from '../values/kinds';
import type { ArrayItem } from './installed';
import { operationIn } from './stateless';

export const toOperation = (query: unknown): Operation =>
  pickOperation(parseDocument(documentText(query), Infinity));

/** An item of a link's array, as the core sees it. Apollo does the matching, and this explains it. */
export class ProvidedMock extends Mock {
  readonly item: ArrayItem;

  constructor(item: ArrayItem, site: Site, state: Surroundings, unsupported: readonly string[]) {
    const { response, copy } = item;
    const times = unsupported.includes('maxUsageCount') ? 1 : (response.maxUsageCount ?? 1);
    const { name = '', kind } = operationIn(copy.request.query as DocumentNode);
    const aim = { target: { by: 'name', key: name, kind } as const, matcher: matcherOf(item) };
    super(aim, { times, checkFixtures: response.checkFixtures }, site, state);
    this.item = item;
    this.response = response;
    this.objection = (sent) => objectionTo(toOperation(copy.request.query), sent);
    // The link may have answered before anything was recorded.
    if (item.wasTaken) this.log.count = 1;
  }
}

function objectionTo(mocked: Operation, sent: Operation): string | undefined {
  if (contentOf(mocked) === contentOf(sent)) return undefined;
  return (
    documentDifference(mocked, sent) ??
    "it selects the same, but Apollo compares the text: give the mock the app's own document"
  );
}

function matcherOf({ response, copy: { request } }: ArrayItem): VariableMatcher {
  const accepts = () => false;
  const predicate = isFunction(response.request.variables)
    ? 'request.variables'
    : response.variableMatcher && 'variableMatcher';
  if (predicate) return { accepts, predicate };
  const sides = (actual: Dictionary, sent: Operation) => {
    const given = toExpectation(request.variables ?? {}, 'variables') as Dictionary;
    // Only the newer versions fill in the defaults of a mock, so a default shows where it is left out.
    const filled = { ...scopeOf(sent, given).variables };
    return { expected: filled, actual };
  };
  return { accepts, sides };
}
