import type { DocumentNode } from 'graphql';
import { Kind, visit } from '../documents/graphql';
import { documentText, type Operation, parseDocument, pickOperation } from '../documents/parse';
import { scopeOf } from '../documents/selection';
import type { Site } from '../messages/call-site';
import { few } from '../messages/show';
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

/** How the installed Apollo, and this link of it, goes about matching. */
interface Rules {
  unsupported: readonly string[];
  addsTypename: boolean;
}

/** An item of a link's array, as the core sees it. Apollo does the matching, and this explains it. */
export class ProvidedMock extends Mock {
  readonly item: ArrayItem;

  constructor(
    item: ArrayItem,
    site: Site,
    state: Surroundings,
    { unsupported, addsTypename }: Rules,
  ) {
    const { response, copy } = item;
    const times = unsupported.includes('maxUsageCount') ? 1 : (response.maxUsageCount ?? 1);
    const { name = '', kind } = operationIn(copy.request.query as DocumentNode);
    const aim = { target: { by: 'name', key: name, kind } as const, matcher: matcherOf(item) };
    super(aim, { times, checkFixtures: response.checkFixtures }, site, state);
    this.item = item;
    this.response = response;
    this.objection = (sent) => objectionTo(toOperation(copy.request.query), sent, addsTypename);
    // The link may have answered before anything was recorded.
    if (item.wasTaken) this.log.count = 1;
  }
}

function objectionTo(mocked: Operation, sent: Operation, addsTypename: boolean) {
  const byText = (difference: string) =>
    `${difference}, but Apollo compares the text: give the mock the app's own document`;
  if (contentOf(mocked) !== contentOf(sent))
    return documentDifference(mocked, sent) ?? byText('it selects the same');

  const [own, other] = [definitionsOf(mocked), definitionsOf(sent)];
  if (own.join() !== other.join()) {
    const isReordered = own.toSorted().join() === other.toSorted().join();
    const what = isReordered ? 'the order of its definitions differs' : 'its definitions differ';
    const list = (names: string[]) => few(names, 12, String).join(', ');
    return byText(
      `${what} (${list(own)}, against the request's ${list(other)}). It selects the same`,
    );
  }
  const differ = typenamesOf(mocked, addsTypename) !== typenamesOf(sent, addsTypename);
  return differ ? byText('it differs only in where it has __typename') : undefined;
}

const definitionsOf = ({ document }: Operation) =>
  document.ast.definitions.map((it) => ('name' in it && it.name?.value) || '(anonymous)');

/** Where each selection has `__typename`. Apollo adds it at the end, but not to an operation's own. */
function typenamesOf({ document, node }: Operation, isAdded: boolean): string {
  const places: number[] = [];
  visit(document.ast, {
    SelectionSet(set) {
      const at = set.selections.findIndex(
        (it) => it.kind === Kind.FIELD && it.name.value === '__typename',
      );
      places.push(at < 0 && isAdded && set !== node.selectionSet ? set.selections.length : at);
    },
  });
  return places.join();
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
