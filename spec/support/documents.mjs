// Documents for property tests, and ones that are small but ask for very much.
import fc from 'fast-check';
import {
  getNamedType,
  getNullableType,
  isAbstractType,
  isEnumType,
  isInputObjectType,
  isLeafType,
  isListType,
  isRequiredArgument,
  isUnionType,
} from 'graphql';

export const times = (count, make, joint = ' ') =>
  Array.from({ length: count }, (_, index) => make(index)).join(joint);

/** Fragments F0 to F`levels`, each of which selects the next under both `f` and `g`. */
export const doubling = (levels, { on = 'Part', last = 'id' } = {}) =>
  times(levels, (n) => `fragment F${n} on ${on} { f { ...F${n + 1} } g { ...F${n + 1} } }`) +
  ` fragment F${levels} on ${on} { ${last} }`;

/**
 * Queries of a schema, with aliases, arguments, and fragments that are spread in several places.
 * They are valid, unless `clash` lets two fields take one alias.
 */
export const queriesOf = (schema, { depth = 4, clash = false, directives = [] } = {}) =>
  fc
    .infiniteStream(fc.noBias(fc.nat(9999)))
    .map((numbers) => generate(schema, () => numbers.next().value, { depth, clash, directives }));

function generate(schema, number, { depth, clash, directives }) {
  const pick = (items) => items[number() % items.length];
  const oneIn = (n) => number() % n === 0;
  const fragments = [];
  let aliases = 0;

  function literal(declared) {
    const type = getNullableType(declared);
    if (isListType(type)) return `[${literal(type.ofType)}]`;
    if (isEnumType(type)) return pick(type.getValues()).name;
    if (isInputObjectType(type)) {
      const required = Object.values(type.getFields()).filter(isRequiredArgument);
      return `{ ${required.map((it) => `${it.name}: ${literal(it.type)}`).join(' ')} }`;
    }
    if (type.name === 'Boolean') return String(oneIn(2));
    return /Int|Float/.test(type.name) ? String(number() % 3) : `"${number() % 3}"`;
  }

  function field(type, level) {
    const all = isUnionType(type) ? [] : Object.values(type.getFields());
    const wantsLeaf = level >= depth || oneIn(2);
    const chosen = pick(all.filter((it) => isLeafType(getNamedType(it.type)) === wantsLeaf));
    if (!chosen) return '__typename';
    const args = chosen.args
      .filter((it) => isRequiredArgument(it) || it.name === 'first' || oneIn(5))
      .map((it) => `${it.name}: ${literal(it.type)}`);
    const alias = clash ? pick(['', '', '', '', 'a: ', 'b: ']) : `a${aliases++}: `;
    const below = wantsLeaf ? '' : selection(getNamedType(chosen.type), level + 1);
    return `${alias}${chosen.name}${args.length > 0 ? `(${args.join(', ')})` : ''} ${below}`;
  }

  function spread(type, level) {
    const on = isAbstractType(type) ? (pick(schema.getPossibleTypes(type)) ?? type) : type;
    const directive = directives.length > 0 && oneIn(3) ? pick(directives) : '';
    if (oneIn(2)) return `... on ${on.name} ${directive} ${selection(on, level + 0.5)}`;
    let fragment = oneIn(2) && pick(fragments.filter((it) => it.on === on && it.level >= level));
    if (!fragment) {
      const body = selection(on, level + 0.5);
      fragments.push((fragment = { name: `F${fragments.length}`, on, level, body }));
    }
    return `...${fragment.name} ${directive}`;
  }

  function selection(type, level) {
    const spreads = () => level < depth && oneIn(isAbstractType(type) ? 2 : 5);
    return `{ ${times(1 + (number() % 3), () => (spreads() ? spread : field)(type, level))} }`;
  }

  const operation = `query Generated ${selection(schema.getQueryType(), 0)}`;
  const definitions = fragments.map((it) => `fragment ${it.name} on ${it.on.name} ${it.body}`);
  return [operation, ...definitions].join('\n');
}
