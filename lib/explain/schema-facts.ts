// What advice needs to know of the schema.
import { collectFields, type Fragment, scopeOf, subSelections } from '../documents/selection';
import { few, show } from '../messages/show';
import type { Incoming } from '../protocol/operation';
import type { Fake, FieldShape } from '../schema/fake';
import { type Dictionary, isObject } from '../values/kinds';
import type { Path } from '../values/path';
import { plausibleValue } from './plausible';

export type Asked = Pick<Incoming, 'operation' | 'variables'>;

/** By introspection, which runs none of the user's resolvers. */
export function namesIn(fake: Fake, type: string, list: 'enumValues' | 'possibleTypes'): string[] {
  const { data } = fake.execute<{ __type: Record<string, { name: string }[] | null> | null }>(
    `query ($type: String!) { __type(name: $type) { ${list} { name } } }`,
    { variables: { type } },
  );
  return data?.__type?.[list]?.map(({ name }) => name) ?? [];
}

/** The field that a path of the data leads to, unless the schema lacks it. */
export function fieldAt(fake: Fake, { operation, variables }: Asked, data: unknown, path: Path) {
  const scope = scopeOf(operation, variables);
  let sets = [operation.node.selectionSet];
  let [value, declared] = [data, fake.rootName(operation.kind)];
  let field: FieldShape | undefined;
  for (const key of path) {
    if (typeof key === 'string') {
      const owners = [isObject(value) ? String(value.__typename) : undefined, declared];
      const enter = ({ typeCondition }: Fragment) => owners.push(typeCondition) > 0;
      const nodes = collectFields(sets, { ...scope, enter }).get(key);
      if (!nodes) return undefined;
      field = owners.map((it) => fake.shapeOf(it, nodes[0].name.value)).find(Boolean);
      [sets, declared] = [subSelections(nodes), field?.typeName];
    }
    value = (Object(value) as Dictionary)[key];
  }
  return field;
}

/** Source code for a value that the field can hold. `keys` are those that are selected of it. */
export function sampleOf(fake: Fake, name: string, field: FieldShape, keys?: string[]): string {
  if (!field.required) return 'null';
  if (field.lists > 0) return '[]';
  if (keys) return `{ ${few(keys, 3, (key) => `${key}: …`).join(', ')} }`;
  const [member] = namesIn(fake, field.typeName, 'enumValues');
  return show(member ?? plausibleValue(name, field.typeName));
}
