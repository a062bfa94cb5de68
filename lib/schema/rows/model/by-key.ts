// Rows may refer to a federated entity by any `@key`, as in `product: { upc: '1' }`.
import type { GraphQLObjectType } from 'graphql';
import type { Dictionary } from '../../../values/kinds';
import { GENERATED } from '../../run/layers';
import type { FakeObject } from '../../run/run';
import { keysOf, keyText } from '../../shapes/entity-keys';
import { type Db, type Item, itemsOf, tableOf, typesWithRows } from './model';
import { inverseOf, type Relation, referencesIn } from './relations';

/** The keys that an object states in full, each with the means to read it from another. */
const keysIn = (type: GraphQLObjectType, object: Dictionary) =>
  keysOf(type).flatMap(({ text: name, fields }) => {
    const textOf = (it: Dictionary) => keyText(type, fields, it);
    const text = textOf(object);
    return text === undefined ? [] : { name: `@key ${name}`, text, textOf };
  });

/** What the test, a row or the request says of an object. */
export const statedOf = ({ asked, layers }: FakeObject) =>
  Object.assign({}, asked, ...layers.map(({ value }) => value).reverse()) as Dictionary;

export function findByKey(db: Db, type: GraphQLObjectType, object: Dictionary): Item | undefined {
  const table = db.store.table(type.name);
  const [row] = keysIn(type, object).flatMap(
    ({ name, text, textOf }) => table?.where(name, textOf, text) ?? [],
  );
  return row && { type, row };
}

/** The rows of a relation that name its owner by a key. `undefined` if the owner goes by its id. */
export function referringByKey(db: Db, relation: Relation, owner: FakeObject): Item[] | undefined {
  if (keysOf(owner.type).length === 0 || (owner.id && owner.id.origin !== GENERATED)) return;
  const keys = keysIn(owner.type, statedOf(owner));
  const backs = typesWithRows(db, relation.target).flatMap(
    (it) => inverseOf(db, relation, it)?.relation ?? [],
  );
  if (keys.length === 0 || backs.length === 0) return undefined;
  return backs.flatMap((back) => {
    const rows = keys.flatMap(({ name, text, textOf }) =>
      tableOf(db, back.owner).where(
        `${back.field.name} ${owner.type.name} ${name}`,
        (row) => referencesIn(back, row)?.map(textOf),
        text,
      ),
    );
    return itemsOf(back.owner, [...new Set(rows)]);
  });
}
