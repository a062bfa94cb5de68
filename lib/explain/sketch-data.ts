import type { FieldNode, SelectionNode, SelectionSetNode } from 'graphql';
import { Kind } from '../documents/graphql';
import {
  argumentsOf,
  collectFields,
  type Fragment,
  fieldWithArguments,
  scopeOf,
  subSelections,
} from '../documents/selection';
import { block, LINE, shorten, show, showKey } from '../messages/show';
import type { Fake } from '../schema/fake';
import { obtain } from '../values/memo';
import { looksLikeList, plausibleValue, soundsAbstract, typeNameFor } from './plausible';
import { type Asked, namesIn } from './schema-facts';

/** Data up to this many fields is shown whole, since only whole data works when pasted. */
const MOST_FIELDS = 400;
const FIELDS_OF_A_LARGER_ONE = 40;

const builtInScalar = /^(ID|String|Int|Float|Boolean)$/;

const isOwnField = (node: SelectionNode) =>
  node.kind === Kind.FIELD && node.name.value !== '__typename';

/** Where an object is in the data. */
interface Place {
  /** The field that holds it, unless it is the root. */
  field?: FieldNode;
  /** Its type in the schema. */
  declared: string | undefined;
  /** The same for two places that a cache stores as one. */
  key: string;
  depth: number;
}

/** Source code for whole data that fits the operation. `variables` has its secrets hidden. */
export function sketchData({ operation, variables }: Asked, fake: Fake | undefined): string {
  const scope = scopeOf(operation, variables);
  const ids = new Map<string, unknown>();
  let budget = MOST_FIELDS;

  function sketchObject(sets: SelectionSetNode[], place: Place): string {
    const type = place.field ? typeOf(sets, place.field, place.declared) : place.declared;
    // Without a schema, a fragment on another name may be on an interface of this type.
    const enter = ({ typeCondition }: Fragment) =>
      !fake || !typeCondition || !type || fake.covers(typeCondition, type);
    const fields = collectFields(sets, { ...scope, enter });
    const hasId = [...fields.values()].some(([{ name }]) => /^_?id$/.test(name.value));
    const id = hasId ? idFor(place) : undefined;
    const identity = hasId ? `${String(type)}:${String(id)}` : place.key;

    const entries: string[] = [];
    const isChosen = fake && type !== place.declared;
    if (isChosen && !fields.has('__typename')) entries.push(`__typename: ${show(type)}`);
    for (const [key, nodes] of fields) {
      if (budget-- <= 0) {
        entries.push('/* … */');
        break;
      }
      const [field] = nodes;
      const name = field.name.value;
      const below = subSelections(nodes);
      const shape = fake?.shapeOf(type, name);
      let value;
      if (name === '__typename') value = show(type ?? typeNameFor(operation.kind));
      else if (below.length > 0) {
        const inner = { field, declared: shape?.typeName, depth: place.depth + 1 };
        value = sketchObject(below, { ...inner, key: `${identity}.${fieldWithArguments(field)}` });
      } else if (/^_?id$/.test(name))
        value = show(shape?.typeName === 'Int' ? Number(id) || 1 : id);
      else value = sketchLeaf(name, shape?.typeName);

      const isPayload = !place.field && operation.kind !== 'query';
      const keys = [...collectFields(below, scope).keys()];
      const lists = shape?.lists ?? Number(!isPayload && looksLikeList(field, keys));
      entries.push(
        `${showKey(shorten(key, 100))}: ${'['.repeat(lists)}${value}${']'.repeat(lists)}`,
      );
    }
    return block(entries, LINE - 2 * place.depth);
  }

  function sketchLeaf(name: string, type: string | undefined): string {
    const mayBeEnum = fake && type && !builtInScalar.test(type);
    const [member] = mayBeEnum ? namesIn(fake, type, 'enumValues') : [];
    return show(member ?? plausibleValue(name, type));
  }

  function typeOf(sets: SelectionSetNode[], field: FieldNode, declared: string | undefined) {
    const fragments: Fragment[] = [];
    collectFields(sets, { ...scope, enter: (it) => fragments.push(it) > 0 });
    const conditions = fragments.flatMap((it) => it.typeCondition ?? []);
    if (fake && declared) {
      const types = namesIn(fake, declared, 'possibleTypes');
      const named = conditions.find((name) => types.includes(name));
      const covered = types.find((type) => conditions.some((name) => fake.covers(name, type)));
      return named ?? covered ?? types[0] ?? declared;
    }
    const guess = typeNameFor(field.name.value);
    const concrete = fragments.filter(
      ({ typeCondition }) => typeCondition && !soundsAbstract.test(typeCondition),
    );
    // A union's fragment has no field of its own, and an inline fragment is there to narrow the type.
    const withFields = concrete.filter(({ selectionSet }) =>
      selectionSet.selections.some(isOwnField),
    );
    const inline = withFields.filter(({ spread }) => spread.kind === Kind.INLINE_FRAGMENT);
    const likeliest = [inline, withFields, concrete].find((it) => it.length > 0) ?? [];
    const names = likeliest.map((it) => it.typeCondition);
    return names.find((name) => name === guess) ?? names[0] ?? conditions[0] ?? guess;
  }

  /** The id that was asked for, or else one that no other object has. */
  function idFor({ field, key }: Place): unknown {
    const asked = field && argumentsOf(field, scope.variables).id;
    const isUsable = typeof asked === 'number' || (typeof asked === 'string' && asked.length < 80);
    return obtain(ids, key, () => (isUsable ? asked : String(ids.size + 1)));
  }

  const root = { declared: fake?.rootName(operation.kind), key: '', depth: 1 };
  const whole = sketchObject([operation.node.selectionSet], root);
  if (budget >= 0) return whole;
  budget = FIELDS_OF_A_LARGER_ONE;
  return sketchObject([operation.node.selectionSet], root);
}
