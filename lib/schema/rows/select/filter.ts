// Turns arguments into a test of rows.
import {
  type GraphQLLeafType,
  type GraphQLObjectType,
  type GraphQLSchema,
  isEnumType,
  isInputObjectType,
} from 'graphql';
import { type Dictionary, isArray, isObject } from '../../../values/kinds';
import { memoize, obtain } from '../../../values/memo';
import { toWords } from '../../../values/words';
import { holdsObjects, isSelector, toLeaf, unwrap } from '../../conventions/input';
import { isIdKeyOf, naturalKeys, phraseOf } from '../../conventions/names';
import { type FieldPlan, innermost, planOf, possibleTypes } from '../../shapes/shapes';
import { idText, instantOf, type Row } from '../../store/row';
import { type Db, findById, idOf, type Item, itemsOf, keyOf, tableOf } from '../model/model';
import { indexOfField, relationByKey, related, rowsReferringTo, shownLeaf } from '../model/related';
import { idsIn, type Relation, relationOf, ownerRelations } from '../model/relations';
import { all, logical, type Test } from './logic';
import { asDecimals, ignoringCase, negation, operatorNamed } from './operators';

const notFilters =
  /^(first|last|after|before|cursor|limit|offset|skip|take|page|per_?page|page_?size|(order|sort)(_?by)?)$/i;

/** Numbers that travel as text, with as many zeros as the server likes. */
const isDecimal = (type?: GraphQLLeafType) => /decimal|numeric|bigfloat/i.test(type?.name ?? '');

/** Some conditions mean one thing to Hasura and another to the rest. */
const isHasura = memoize((schema: GraphQLSchema) =>
  Object.values(schema.getTypeMap()).some(
    (type) =>
      isInputObjectType(type) && ['_and', '_not', '_eq'].some((it) => it in type.getFields()),
  ),
);

/** The conditions that a field's arguments put on the rows of one type. */
export class Filter {
  /** The arguments that it did not understand. */
  readonly ignored: [key: string, value: unknown][] = [];
  /** The operators of Hasura's that were given null, which it refuses. */
  readonly nulls: string[] = [];
  readonly #tests: Test[];
  /** Looks up in an index the only rows that can pass. */
  #candidates: (() => readonly Row[] | undefined) | undefined;

  /** In a lookup, what a row does not say of a relation does not count against it. */
  constructor(
    private readonly db: Db,
    readonly type: GraphQLObjectType,
    args: Dictionary,
    private readonly isLookup = false,
  ) {
    this.#tests = this.#read(args, { isOuter: true, isRequired: true, takesNull: false });
  }

  get unknown(): string[] {
    return this.ignored.map(([key]) => key);
  }

  get isEmpty(): boolean {
    return this.#tests.length === 0;
  }

  passes({ row }: Item): boolean {
    return this.#tests.every((test) => test(row));
  }

  /** The rows of the type's table that pass. */
  items(): Item[] {
    const rows = this.#candidates?.() ?? tableOf(this.db, this.type).rows;
    return itemsOf(this.type, rows.filter(all(this.#tests)));
  }

  /** `isRequired` says that every row must meet these, as they are not under an `or` or a `not`. */
  #read(given: Dictionary, at: Record<'isOuter' | 'isRequired' | 'takesNull', boolean>): Test[] {
    return Object.entries(given).flatMap(([key, value]): Test | Test[] => {
      if (value === undefined || (value === null && !at.takesNull)) return [];
      if (at.isOuter && notFilters.test(key)) return [];
      if (/^_?(and|or|not)$/i.test(key)) {
        const inside = { ...at, isOuter: false, isRequired: at.isRequired && /and/i.test(key) };
        const operands = [value]
          .flat()
          .filter(isObject)
          .map((part) => {
            const { length } = this.ignored;
            const tests = this.#read(part, inside);
            return { tests, isBlank: tests.length === 0 && this.ignored.length === length };
          });
        return operands.length > 0 || isArray(value) ? logical(key, operands) : [];
      }
      const isWrapper =
        isSelector(key) || (at.isOuter && /^(input|params|query|options)$/.test(key));
      if (isWrapper && isObject(value) && !planOf(this.type).field(key)) {
        const takesNull = key === 'where' || key === 'condition';
        return this.#read(value, { ...at, isOuter: !isSelector(key), takesNull });
      }
      return (
        this.#condition(key, value, at.isRequired) ??
        this.#suffixed(key, value) ??
        this.#ignore(key, value)
      );
    });
  }

  #ignore(key: string, value: unknown): Test[] {
    this.ignored.push([key, value]);
    return [];
  }

  /** Reads keys that end in an operator: `views_gt`, `title_not_contains`, `nameContains`. */
  #suffixed(key: string, value: unknown): Test[] | undefined {
    for (let index = 1; index < key.length; index++) {
      const name = key.slice(index);
      // Any possible start of a word is tried, as the words of `ownerIDNEQ` cannot be told apart.
      const isWord = toWords(`a${name}`).startsWith('a ');
      const tests =
        isWord &&
        operatorNamed(name) &&
        this.#condition(key.slice(0, index), { [name]: value }, false);
      if (tests) return tests;
    }
    return undefined;
  }

  #fieldNamed(key: string): FieldPlan | undefined {
    const plan = planOf(this.type);
    const isOwnId = /^ids?$/.test(key) || isIdKeyOf(this.type, key);
    return (
      plan.field(key) ??
      (isOwnId ? plan.field(keyOf(this.type) ?? '') : undefined) ??
      // `states: [OPEN]` is about `state`.
      plan.fields().find(({ name }) => phraseOf(name) === phraseOf(key))
    );
  }

  #condition(key: string, value: unknown, isRequired: boolean): Test[] | undefined {
    const { db, type } = this;
    const field = this.#fieldNamed(key);
    const inner = field && innermost(field.shape);
    if (field && inner?.kind === 'object') {
      const relation = relationOf(db, type, field);
      return relation ? this.#relation(relation, value) : undefined;
    }

    const wanted = unwrap(value);
    const isOne = isRequired && typeof wanted !== 'object' && instantOf(wanted) === undefined;
    const relation = relationByKey(db, type, field?.name ?? key);
    if (relation) {
      const inverse = { name: relation.field.name, idsIn: (row: Row) => idsIn(relation, row) };
      if (isOne) {
        this.#candidates ??= () =>
          rowsReferringTo(db, type, inverse).length > 0
            ? undefined
            : rowsReferringTo(db, type, inverse, wanted);
      }
      const idsOf = (row: Row) => inverse.idsIn(row) ?? related(db, relation, row)?.map(idOf);
      return this.#compare(value, (row) => (relation.many ? idsOf(row) : idsOf(row)?.[0]));
    }
    if (!field || inner?.kind !== 'leaf') return this.#ownedBy(key, value);

    if (isObject(value) && holdsObjects(inner.type)) return undefined;
    // `status: ALL` is none of the field's values, and so no condition on it.
    const isForeign = (it: unknown) =>
      it !== null && !isObject(it) && toLeaf(inner.type, it) === undefined;
    const isChoice = isEnumType(inner.type) || inner.type.name === 'Boolean';
    if (isChoice && [value].flat().some(isForeign)) return undefined;

    const read = (row: Row) => shownLeaf(db, { type, row }, field);
    if (isOne && !isDecimal(inner.type)) {
      const byValue = () => indexOfField(db, type, field).get(wanted);
      const byId = () => [tableOf(db, type).byId(wanted) ?? []].flat();
      if (field.name === keyOf(type) && planOf(type).id) this.#candidates = byId;
      else this.#candidates ??= byValue;
    }
    return this.#compare(value, read, inner.type);
  }

  /** Reads `tags(postId:)`, whether the tag has that key or the post lists its tags. */
  #ownedBy(key: string, value: unknown): Test[] | undefined {
    const { db, type } = this;
    const [relation, other] = ownerRelations(db, type, key);
    if (!relation) return undefined;
    const owner = other ? undefined : findById(db, [relation.owner], unwrap(value));
    const held = new Set((owner && related(db, relation, owner.row))?.map(({ row }) => row));
    const states = all(this.#compare(value, (row) => row[key]));
    return [(row) => held.has(row) || states(row)];
  }

  #compare(value: unknown, read: (row: Row) => unknown, type?: GraphQLLeafType): Test[] {
    const given = isObject(value) ? value : { [isArray(value) ? 'in' : 'eq']: value };
    return Object.entries(given).flatMap(([name, wanted]): Test | Test[] => {
      if (name === 'mode' || wanted === undefined) return [];
      if (name === 'not' && isObject(wanted)) {
        const tests = this.#compare({ mode: given.mode, ...wanted }, read, type);
        const inner = all(tests);
        return tests.length > 0 ? (row) => negation(inner(row), true) : [];
      }
      const plain = operatorNamed(name);
      if (!plain) return this.#ignore(name, wanted);
      if (
        wanted === null &&
        /^_(n?eq|n?in|n?i?like|[gl]te?|is_null)$/.test(name) &&
        isHasura(this.db.schema)
      )
        this.nulls.push(name);
      if (wanted === null && !/^_?(n?eq?|equals|is|not)$/.test(name)) return [];
      const cased = given.mode === 'insensitive' ? ignoringCase(plain) : plain;
      const operator = isDecimal(type) ? asDecimals(cased) : cased;
      return (row) => operator(read(row), wanted, type?.name === 'String');
    });
  }

  #relation(relation: Relation, value: unknown): Test[] {
    const { db, isLookup } = this;
    const itemsIn = (row: Row) => related(db, relation, row);
    if (value === null) return [(row) => itemsIn(row)?.length === 0];
    if (!isObject(value)) {
      // `owner: "octo"` and `labels: ["bug"]` name rows by their id or by what people call them.
      const wanted = new Set([value].flat().map(idText));
      const isNamed = (item: Item) => {
        const fields = naturalKeys.flatMap((key) => planOf(item.type).field(key) ?? []);
        if (isLookup && fields.every(({ name }) => item.row[name] === undefined) && !relation.many)
          return !/^\d+$/.test(idText(value)) || wanted.has(idText(idOf(item)));
        return [idOf(item), ...fields.map((it) => shownLeaf(db, item, it))].some((it) =>
          wanted.has(idText(it)),
        );
      };
      return [(row) => itemsIn(row)?.some(isNamed) ?? isLookup];
    }

    const keys = Object.keys(value);
    const quantified =
      keys.length > 0 && keys.every((key) => /^(some|every|none|is|isNot)$/.test(key));
    return Object.entries(quantified ? value : { some: value }).flatMap(
      ([how, where]): Test | Test[] => {
        if (where === null && !how.startsWith('is')) return [];
        if (!isObject(where)) return [(row) => (itemsIn(row)?.length === 0) === (how === 'is')];
        const filters = new Map<GraphQLObjectType, Filter>();
        const filterOf = (type: GraphQLObjectType) =>
          obtain(filters, type, () => new Filter(db, type, { where }));
        const [first] = possibleTypes(db.schema, relation.target);
        const { ignored = [], nulls = [], isEmpty } = first ? filterOf(first) : {};
        this.ignored.push(...ignored);
        this.nulls.push(...nulls);
        // To Hasura, `posts: {}` means that there is one.
        if (!quantified && isEmpty && (ignored.length > 0 || !isHasura(db.schema))) return [];
        // Nested conditions can reach one row by exponentially many routes.
        const verdicts = new Map<Row, boolean>();
        const passes = (item: Item) =>
          obtain(verdicts, item.row, () => filterOf(item.type).passes(item));
        if (how === 'every') return (row) => (itemsIn(row) ?? []).every(passes);
        return (row) => (itemsIn(row) ?? []).some(passes) === (how === 'some' || how === 'is');
      },
    );
  }
}

/** Finds the row that has this text as its id, or else as one of `names`. */
export function filterByName(
  db: Db,
  type: GraphQLObjectType,
  text: unknown,
  names = [...naturalKeys, 'email'],
): Filter {
  for (const key of [keyOf(type) ?? 'id', ...names]) {
    const filter = planOf(type).field(key) && new Filter(db, type, { [key]: text });
    if (filter?.items().length) return filter;
  }
  return new Filter(db, type, { or: [] });
}
