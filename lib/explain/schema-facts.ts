// What advice needs to know of the schema.
import type { FieldNode, SelectionSetNode } from 'graphql';
import {
  collectFields,
  type Fragment,
  type Scope,
  scopeOf,
  subSelections,
} from '../documents/selection';
import { few, show } from '../messages/show';
import type { Incoming } from '../protocol/operation';
import type { Fake, FieldShape } from '../schema/fake';
import { type Dictionary, isObject } from '../values/kinds';
import { memoize } from '../values/memo';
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

/** A selection, collected once, as each missing field of an object is looked up in it. */
function collected(sets: SelectionSetNode[], scope: Scope) {
  const types = new Set<string | undefined>();
  const enter = ({ typeCondition }: Fragment) => !!types.add(typeCondition);
  return { fields: collectFields(sets, { ...scope, enter }), types };
}

const collectorFor = memoize(({ operation, variables }: Asked) => {
  const scope = scopeOf(operation, variables);
  const root = collected([operation.node.selectionSet], scope);
  return { root, below: memoize((nodes: FieldNode[]) => collected(subSelections(nodes), scope)) };
});

/** The field that a path of the data leads to, unless the schema lacks it. */
export function fieldAt(fake: Fake, asked: Asked, data: unknown, path: Path) {
  const { root, below } = collectorFor(asked);
  let [selection, value, declared] = [root, data, fake.rootName(asked.operation.kind)];
  let field: FieldShape | undefined;
  for (const key of path) {
    if (typeof key === 'string') {
      const nodes = selection.fields.get(key);
      if (!nodes) return undefined;
      const typename = isObject(value) ? String(value.__typename) : undefined;
      const owners = [typename, declared, ...selection.types];
      field = owners.map((it) => fake.shapeOf(it, nodes[0].name.value)).find(Boolean);
      [selection, declared] = [below(nodes), field?.typeName];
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
