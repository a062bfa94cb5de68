// Says that a mutation changed no rows, and drafts the resolver that would.
import type { GraphQLObjectType } from 'graphql';
import { platform } from '../../platform';
import { type Dictionary, isObject } from '../../values/kinds';
import { memoize } from '../../values/memo';
import { isIdKeyOf } from '../conventions/names';
import { subjectsOf } from '../conventions/payload';
import type { Visit } from '../resolve/run';
import { type FieldPlan, innermost, possibleTypes } from '../resolve/shapes';
import type { Store } from '../store/store';
import { type Db, keyOf } from './model';

const warned = memoize<Store, Set<string>>(() => new Set());

export function warnOnce(
  db: Db,
  { parent, field, args }: Required<Visit>,
  type: GraphQLObjectType,
  why: string,
): void {
  const key = `${parent.type.name}.${field.name}`;
  if (warned(db.store).has(key)) return;
  warned(db.store).add(key);

  const [id, path] = [`row.${keyOf(type) ?? 'id'}`, pathOfId(type, args)];
  const found = path ? `.find((row) => String(${id}) === String(args.${path}))` : '[0]';
  const result = resultFor(db, field, type, id);
  platform.warn(`The mutation "${field.name}" changed no rows, because ${why}. Say what it does in the fake's options:
  mocks: {
    '${key}': (_, args, { db }) => {
      const row = db.${type.name}${found};
      // Change row, or db.${type.name}, here.
      return ${field.shape.kind === 'list' ? `[${result}]` : result};
    },
  }`);
}

function pathOfId(type: GraphQLObjectType, args: Dictionary): string | undefined {
  const paths = Object.entries(args).flatMap(([name, value]) =>
    isObject(value) ? Object.keys(value).map((key) => `${name}.${key}`) : name,
  );
  const isOwn = (path: string) => isIdKeyOf(type, path.replace(/.*\./, ''));
  return (
    paths.find(isOwn) ??
    paths.find((it) => /(^|\.)id$/.test(it)) ??
    paths.find((it) => /(?<!Mutation)Id$|_id$/.test(it))
  );
}

function resultFor(db: Db, field: FieldPlan, type: GraphQLObjectType, id: string): string {
  const result = innermost(field.shape);
  if (result.kind === 'leaf') return { Boolean: 'true', ID: id }[result.type.name] ?? 'undefined';
  const types = possibleTypes(db.schema, result.type);
  if (types.includes(type)) return 'row';
  const [holder] = types.flatMap((it) => subjectsOf(it, field.name));
  return holder ? `{ ${holder.field.name}: row }` : '{}';
}
