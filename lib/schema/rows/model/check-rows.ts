// Reads the `rows` option, and refuses by its path whatever does not fit the schema.
import { type GraphQLObjectType, type GraphQLSchema, isAbstractType, isObjectType } from 'graphql';
import { didYouMean, suggest } from '../../../messages/nearest';
import { usageError } from '../../../messages/options';
import { show, withArticle } from '../../../messages/show';
import { isPromise } from '../../../timing/maybe-async';
import {
  type Dictionary,
  isArray,
  isDate,
  isError,
  isFunction,
  isObject,
  write,
} from '../../../values/kinds';
import { formatPath, type Path } from '../../../values/path';
import { MockConnection, MockList } from '../../markers';
import { checkLeaf, checkNull, Mismatch } from '../../shapes/check-fixture';
import { objectTypesOf, planOf, possibleTypes, type Shape, shapeOf } from '../../shapes/shapes';
import { idText, type Row } from '../../store/row';
import { Store } from '../../store/store';
import type { TableSource } from '../../store/table';
import { idFieldOf, idOf, newId, tableOf, type Tables } from './model';
import { relationByKey, typesFitting } from './related';
import { isOwnerKey, type Relation, relationOf } from './relations';

const isId = (value: unknown) => typeof value === 'string' || Number.isInteger(value);

/** A store with these rows, and with the starting rows of `base` for the other types. */
export function storeOf(
  owner: string,
  schema: GraphQLSchema,
  given: Dictionary,
  base?: Store,
): Store {
  const { $schema, ...byType } = given;
  const sourcesOf = (rowsOf: (type: GraphQLObjectType) => Row[]) => {
    const own = Object.keys(byType).map((name): [string, TableSource] => {
      const type = typeFor(schema, name);
      return [name, { rows: rowsOf(type), idOf: (row) => idOf({ type, row }) }];
    });
    return new Map([...(base?.sources ?? []), ...own]);
  };
  try {
    // Which fields are relations depends on which types have rows, so the store is made in steps.
    const names = { schema, store: new Store(sourcesOf(() => [])) };
    const draft = new Store(sourcesOf((type) => readTable(names, type, byType[type.name])));
    const sources = sourcesOf((type) => withIds(draft, type));
    return new Store(sources, {}, $schema === undefined ? {} : { $schema });
  } catch (error) {
    if (!(error instanceof Mismatch)) throw error;
    const { path, message } = error;
    // With `path`, the command can name the line.
    throw Object.assign(usageError(owner, `${formatPath(['rows', ...path])}: ${message}`), {
      path,
    });
  }
}

function typeFor(schema: GraphQLSchema, name: string): GraphQLObjectType {
  const type = schema.getType(name);
  const roots = [schema.getQueryType(), schema.getMutationType(), schema.getSubscriptionType()];
  if (isObjectType(type) && !roots.includes(type)) return type;
  const objects = objectTypesOf(schema).map((it) => it.name);
  const example = isAbstractType(type) ? possibleTypes(schema, type)[0]?.name : undefined;
  const problem = type
    ? `only an object type below the root has rows${example ? `, such as ${example}` : ''}.`
    : `the schema has no type "${name}".${didYouMean(name, objects)}`;
  throw new Mismatch(problem, [name]);
}

function readTable(db: Tables, type: GraphQLObjectType, rows: unknown): Row[] {
  if (!isArray(rows))
    throw new Mismatch(`give an array of rows, not ${show(rows, 60)}.`, [type.name]);
  const field = idFieldOf(type);
  const positions = new Map<string, number>();
  return Array.from(rows, (given, index) => {
    const row = readObject(db, type, given, [type.name, index], []);
    const id = field && row[field.name];
    if (!field || id === undefined || id === null) return row;
    const earlier = positions.get(idText(id));
    if (earlier !== undefined) {
      const problem = `duplicate id ${show(id)}, which rows.${type.name}[${earlier}] has too. Change one of them.`;
      throw new Mismatch(problem, [type.name, index, field.name]);
    }
    positions.set(idText(id), index);
    return row;
  });
}

function withIds(draft: Store, type: GraphQLObjectType): Row[] {
  const field = idFieldOf(type);
  const table = tableOf({ store: draft }, type);
  const rows = [...table.rows];
  if (!field || rows.every((row) => table.idOf(row) !== undefined)) return rows;
  // Each new id follows the last row's, so the rows that lack one go to the end meanwhile.
  table.rows.splice(0, Infinity);
  table.doubt();
  for (const row of rows) if (table.idOf(row) !== undefined) table.insert(row);
  return rows.map((row) =>
    table.idOf(row) === undefined
      ? table.insert({ ...row, [field.name]: newId(draft, type, field) })
      : row,
  );
}

/** A checked copy. `above` holds the objects that it is nested in. */
function readObject(
  db: Tables,
  type: GraphQLObjectType,
  given: unknown,
  path: Path,
  above: object[],
): Row {
  if (!isObject(given) || isDate(given) || isError(given))
    throw new Mismatch(
      `${type.name} takes an object${above.length > 0 ? ' such as { id }' : ''}, not ${show(given, 60)}.`,
      path,
    );
  if (above.includes(given))
    throw new Mismatch('this is circular. Refer to a row by { id }.', path);
  const row: Row = {};
  for (const [key, value] of Object.entries(given)) {
    if (value === undefined) continue;
    const at = [...path, key];
    const field = planOf(type).field(key);
    const byId = field ? undefined : relationByKey(db, type, key);
    if (field) {
      const relation = relationOf(db, type, field);
      write(row, key, readValue(db, field.shape, relation, value, at, [...above, given]));
    } else if (byId || isOwnerKey(db, type, key)) {
      const fits = byId?.many
        ? isArray(value) && value.every(isId)
        : isId(value) || (value === null && !byId?.field.shape.required);
      if (!fits)
        throw new Mismatch(
          `give ${byId?.many ? 'an array of ids' : 'an id'}, not ${show(value, 60)}.`,
          at,
        );
      write(row, key, isArray(value) ? [...value] : value);
    } else if (key === '__typename') {
      if (value !== type.name)
        throw new Mismatch(`this is ${withArticle(type.name)}, not ${show(value, 60)}.`, at);
      if (above.length > 0) row.__typename = value;
    } else {
      const advice = suggest(key, Object.keys(type.getFields()), 'keys');
      throw new Mismatch(`"${key}" is not a field of ${type.name}.${advice}`, at);
    }
  }
  return row;
}

function readValue(
  db: Tables,
  shape: Shape,
  relation: Relation | null,
  value: unknown,
  path: Path,
  above: object[],
): unknown {
  const isMarker = value instanceof MockList || value instanceof MockConnection;
  if (isFunction(value) || isError(value) || isPromise(value) || isMarker)
    throw new Mismatch(
      'a row holds plain data. Put a function, an Error or a mockList() in "mocks".',
      path,
    );
  try {
    if (value === null) checkNull(shape);
    if (value === null || shape.kind === 'leaf')
      return value === null || shape.kind !== 'leaf' ? null : checkLeaf(shape.type, value);
  } catch (error) {
    throw error instanceof Mismatch
      ? new Mismatch(error.message.replace(', or an Error to fail it', ''), path)
      : error;
  }
  if (shape.kind === 'list' || (relation?.many && isArray(value))) {
    if (!isArray(value)) throw new Mismatch(`a list takes an array, not ${show(value, 60)}.`, path);
    const item = shape.kind === 'list' ? shape.item : shapeOf(relation?.target ?? shape.type);
    return Array.from(value, (it, index) =>
      readValue(db, item, null, it ?? null, [...path, index], above),
    );
  }
  const [type] = typesFitting(db, shape.type, isObject(value) ? value : {});
  if (type) return readObject(db, type, value, path, above);
  const problem = `this is not a type that can stand for ${shape.type.name}.`;
  throw new Mismatch(problem, [...path, '__typename']);
}
