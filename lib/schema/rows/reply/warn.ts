// Says what the rows left out, and what to do about it.
import type { GraphQLObjectType } from 'graphql';
import { printWarning } from '../../../messages/print-warning';
import { platform } from '../../../platform';
import { type Dictionary, isObject } from '../../../values/kinds';
import { memoize } from '../../../values/memo';
import { isIdKeyOf } from '../../conventions/names';
import { subjectsOf } from '../../conventions/payload';
import type { FieldVisit, Visit } from '../../run/run';
import { statedValuesOf } from '../../run/stated-values';
import { type FieldPlan, innermost, possibleTypes } from '../../shapes/shapes';
import { type Db, keyOf, type InputWarnings } from '../model/model';
import { isDefault } from '../select/arguments';
import type { Filter } from '../select/filter';
import { ignoredArguments } from '../select/ignored';

/** This bounds memory, as a long-running server can be sent ever new ids. */
const MAX_TOPICS = 1000;
const topicsOf = memoize<object, Set<string>>(() => new Set());

function isNew(to: object, topic: string): boolean {
  const topics = topicsOf(to);
  return topics.size < MAX_TOPICS && topics.size < topics.add(topic).size;
}

/** Each test's `warnings()` lists the message, but it is printed only once for a store. */
function warnOnce(
  db: Db,
  { run: { warn } }: Visit,
  message: string,
  topic = message,
  print = printWarning,
): void {
  const printOnce = () => {
    if (isNew(db.store, topic)) print(message);
  };
  if (!warn) printOnce();
  else if (isNew(warn, topic)) warn(message, printOnce);
}

const keyFor = ({ parent, field }: FieldVisit) => `${parent.type.name}.${field.name}`;
const advice = (visit: FieldVisit) =>
  `If that matters, give '${keyFor(visit)}' a function in the fake's "mocks".`;

export function warnOfInput(db: Db, visit: FieldVisit, warnings: InputWarnings): void {
  // There is one warning for each key, however many entries a list has.
  for (const [key, text] of new Map(warnings)) {
    if (!isDefault(visit, key))
      warnOnce(db, visit, `The mutation "${visit.field.name}" ${text} ${advice(visit)}`);
  }
}

export function warnOfIgnored(db: Db, visit: FieldVisit, filter: Filter): void {
  const { field, args, info } = visit;
  if (!field.takesArguments) return;
  for (const name of filter.nulls) {
    const problem = `${keyFor(visit)} got null for "${name}", which Hasura 2 answers with an error.`;
    warnOnce(db, visit, `${problem} Leave the condition out, or use "_is_null".`);
  }
  for (const { key, above } of ignoredArguments(db, filter, args)) {
    // A test that states the answer has no use for the filter.
    if (
      isDefault(visit, key) ||
      statedValuesOf(visit, field.name, String(info.path.key)).length > 0
    )
      continue;
    const path = [...above, key].join('.');
    const problem = `${keyFor(visit)} ignored "${path}", because the rows of ${filter.type.name} cannot be filtered or sorted by it.`;
    warnOnce(db, visit, `${problem} ${advice(visit)}`, `${keyFor(visit)} ${path}`);
  }
}

export function warnOfAggregate(db: Db, visit: FieldVisit): void {
  const problem = `${keyFor(visit)} is not worked out from the rows, so it may contradict them.`;
  warnOnce(db, visit, `${problem} ${advice(visit)}`);
}

/** Drafts the resolver that would change the rows. Users already expect it as a process warning. */
export function warnOfRefusal(
  db: Db,
  visit: FieldVisit,
  type: GraphQLObjectType,
  why: string,
): void {
  const { field, args } = visit;
  const key = keyFor(visit);
  const [id, path] = [`row.${keyOf(type) ?? 'id'}`, pathOfId(type, args)];
  const found = path ? `.find((row) => String(${id}) === String(args.${path}))` : '[0]';
  const result = resultFor(db, field, type, id);
  const message = `The mutation "${field.name}" changed no rows, because ${why}. Say what it does in the fake's options:
  mocks: {
    '${key}': (_, args, { db }) => {
      const row = db.${type.name}${found};
      // Change row, or db.${type.name}, here.
      return ${field.shape.kind === 'list' ? `[${result}]` : result};
    },
  }`;
  warnOnce(db, visit, message, key, platform.warn);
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
