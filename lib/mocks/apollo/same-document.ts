import type { SelectionSetNode, VariableNode } from 'graphql';
import { visit } from '../../documents/graphql';
import type { Operation } from '../../documents/parse';
import {
  collectFields,
  fieldWithArguments,
  type Fragment,
  isClientOnly,
  keyOfSets,
  subSelections,
} from '../../documents/selection';
import { plural, shorten } from '../../messages/show';
import { obtain } from '../../values/memo';
import { contentOf } from '../match/target';

/** Fragments can be merged in exponentially many ways. Past so many, the texts must agree. */
const MOST_SELECTIONS = 10_000;
const TOO_MANY = `its text differs, and it is over the limit of ${plural(MOST_SELECTIONS, 'selection')} to compare`;

const verdicts = new WeakMap<object, WeakMap<object, string>>();

/**
 * Where a request's document departs from a mock's. MockLink tells two documents of one name apart,
 * but it sees them before the client has taken out what is its own, so texts cannot be compared.
 */
export function documentDifference(mocked: Operation, sent: Operation): string | undefined {
  if (sent.document.text === '') return undefined;

  // A fragment may be reached by exponentially many routes, and one look at it is enough.
  const compared = new Set<string>();

  function compare(own: SelectionSetNode[], other: SelectionSetNode[], route: string): string {
    if (own.length + other.length === 0) return '';
    const pair = `${keyOfSets(own)} ${keyOfSets(other)}`;
    if (compared.has(pair)) return '';
    if (compared.add(pair).size > MOST_SELECTIONS)
      return contentOf(mocked) === contentOf(sent) ? '' : TOO_MANY;
    const [wanted, got] = [serverFields(own, mocked), serverFields(other, sent)];
    for (const [key, nodes] of wanted) {
      const twins = got.get(key);
      const below = subSelections(nodes);
      // A field that holds only local ones may have gone with them.
      if (!twins && below.length > 0 && serverFields(below, mocked).size === 0) continue;
      if (!twins) return `it selects ${route}${key}, and the request does not`;
      const [one, twin] = [fieldWithArguments(nodes[0]), fieldWithArguments(twins[0])];
      if (one !== twin) return `it selects ${route}${one}, and the request ${route}${twin}`;
      const difference = compare(below, subSelections(twins), `${route}${key}.`);
      if (difference) return difference;
    }
    const extra = [...got.keys()].find((key) => !wanted.has(key));
    if (extra !== undefined) return `the request selects ${route}${extra}, and it does not`;
    const [types, otherTypes] = [conditionsIn(own, mocked), conditionsIn(other, sent)];
    if (!types || !otherTypes || types === otherTypes) return '';
    return `it has fragments on ${types} in ${route.slice(0, -1) || 'the root'}, and the request on ${otherTypes}`;
  }

  const known = obtain(verdicts, mocked.node, () => new WeakMap());
  const found = obtain(known, sent.node, () =>
    compare([mocked.node.selectionSet], [sent.node.selectionSet], ''),
  );
  return found ? `${shorten(found, 300)}: give the mock the app's own document` : undefined;
}

/** The variables in the arguments that `documentDifference` compares, which any fitting request uses. */
export function serverVariables(operation: Operation): Set<string> {
  const names = new Set<string>();
  const note = { Variable: ({ name }: VariableNode) => void names.add(name.value) };
  const seen = new Set<string>();
  const collect = (sets: SelectionSetNode[]) => {
    const key = keyOfSets(sets);
    if (seen.size > MOST_SELECTIONS || seen.has(key)) return;
    seen.add(key);
    for (const nodes of serverFields(sets, operation).values()) {
      const below = subSelections(nodes);
      if (below.length > 0 && serverFields(below, operation).size === 0) continue;
      for (const argument of nodes[0].arguments ?? []) visit(argument, note);
      collect(below);
    }
  };
  collect([operation.node.selectionSet]);
  return names;
}

function serverFields(sets: SelectionSetNode[], { document: { fragments } }: Operation) {
  const enter = ({ spread }: Fragment) => !isClientOnly(spread);
  const fields = collectFields(sets, { fragments, enter });
  for (const [key, nodes] of fields) {
    if (key === '__typename' || nodes.every(isClientOnly)) fields.delete(key);
  }
  return fields;
}

/** The types of the fragments that select something from the server. */
function conditionsIn(sets: SelectionSetNode[], operation: Operation): string {
  const types = new Set<string>();
  collectFields(sets, {
    fragments: operation.document.fragments,
    enter({ spread, typeCondition, selectionSet }) {
      if (isClientOnly(spread)) return false;
      if (
        typeCondition &&
        !types.has(typeCondition) &&
        serverFields([selectionSet], operation).size > 0
      )
        types.add(typeCondition);
      return true;
    },
  });
  return [...types].sort().join(', ');
}
