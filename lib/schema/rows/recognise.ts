// Which type a mutation is about, and what it does to it.
import type { GraphQLObjectType } from 'graphql';
import type { Dictionary } from '../../values/kinds';
import { readInput } from '../conventions/input';
import {
  isIdKey,
  isIdKeyOf,
  mentions,
  nounsOf,
  phraseOf,
  readMutationName,
  uniqueNames,
  type Verb,
} from '../conventions/names';
import { holdersOf, idFor, subjectsOf, typeNamedBy } from '../conventions/payload';
import { isPayload, successTypes } from '../conventions/success';
import type { Call } from '../generate/identity';
import { innermost, planOf, possibleTypes, type Shape } from '../resolve/shapes';
import { Filter } from './filter';
import { linksBetween } from './links';
import { type Db, tableOf, typesWithRows } from './model';

export interface Recognised {
  type: GraphQLObjectType;
  /** Missing if convention cannot tell. */
  verb?: Verb;
}

/** Nothing for a mutation that has no bearing on the rows. */
export function recognise(db: Db, shape: Shape, { name, args }: Call): Recognised | undefined {
  const { verb, word, nouns } = readMutationName(name);
  const all = [...db.store.sources.keys()].map(
    (key) => db.schema.getType(key) as GraphQLObjectType,
  );
  const inner = innermost(shape);
  const results = inner.kind === 'object' ? successTypes(possibleTypes(db.schema, inner.type)) : [];
  const direct = results.filter((type) => all.includes(type));
  const subjects = results.flatMap((type) => (all.includes(type) ? [] : subjectsOf(type, name)));
  const returned = [...direct, ...subjects.flatMap(({ type }) => typesWithRows(db, type))];

  const [named] = nouns.flatMap((noun) => all.filter((type) => nounsOf(type).includes(noun)));
  const isOfAnother = !named && typeNamedBy(db.schema, name) !== undefined;
  const type = named ?? (isOfAnother ? undefined : impliedType());
  if (type && verb && !onlyLinks(db, type, word, args, all)) return { type, verb };

  const isMentioned = (it: GraphQLObjectType) =>
    nounsOf(it).some(
      (noun) => mentions(phraseOf(name), noun) || idFor(readInput(it, args).values, [noun]),
    );
  const about = type ?? returned[0] ?? (isOfAnother ? undefined : all.find(isMentioned));
  return about && { type: about };

  /** `addComment` makes an IssueComment, `updatePostTitle` changes a Post, `createDraft` makes one. */
  function impliedType(): GraphQLObjectType | undefined {
    const held = results.filter(isPayload).flatMap(holdersOf);
    const byField = held.filter(
      (it) => nouns.includes(it.nouns[0] ?? '') && all.some((type) => type === it.type),
    );
    const candidates = verb === 'update' && returned.length === 0 ? all : returned;
    return (
      (byField[0]?.type as GraphQLObjectType | undefined) ??
      candidates.find((it) => {
        const own = phraseOf(it.name);
        if (
          nouns.length === 0 ||
          nouns.some((noun) => own.endsWith(` ${noun}`) && returned.includes(it))
        )
          return true;
        const { values } = readInput(it, args);
        const keys = Object.keys(values);
        if (verb === 'update')
          return nouns.some((noun) => nounsOf(it).some((name) => noun.startsWith(`${name} `)));
        const isAbout = (key: string) =>
          key !== 'id' && !isIdKey(key, own) && planOf(it).field(key);
        // `createSession(email:)` returns the User that has it.
        const findsRow = (key: string) =>
          uniqueNames.test(key) &&
          values[key] !== null &&
          new Filter(db, it, { [key]: values[key] }).items().length > 0;
        const describesOne = keys.length > 0 && keys.every(isAbout);
        return word === 'create' && direct.includes(it) && describesOne && !keys.some(findsRow);
      })
    );
  }
}

/** `addTag(postId, tagId)` and `removeTag(postId, tagId)` neither make nor destroy a tag. */
function onlyLinks(
  db: Db,
  type: GraphQLObjectType,
  word: string,
  args: Dictionary,
  all: GraphQLObjectType[],
): boolean {
  if (word !== 'add' && word !== 'remove') return false;
  const { values } = readInput(type, args);
  const own = idFor(values, nounsOf(type));
  if (word === 'add') return [own].flat().some((id) => tableOf(db, type).byId(id));
  const isOtherId = (key: string) =>
    /(Id|ID|_id)$/.test(key) && key !== 'clientMutationId' && values[key] !== own;
  // By a field, or by a key in its rows such as a Comment's `postId`.
  const isOwnedBy = (owner: GraphQLObjectType) =>
    linksBetween(db, type, owner).some(({ many }) => !many) ||
    tableOf(db, type).rows.some((row) =>
      Object.keys(row).some((key) => isIdKeyOf(owner, key) && !key.endsWith('s')),
    );
  const isOwner = (key: string) =>
    planOf(type).field(key) !== undefined || all.some((it) => isIdKeyOf(it, key) && isOwnedBy(it));
  const namesType = (key: string) => all.some((it) => it !== type && isIdKeyOf(it, key));
  // Relay's TodoMVC passes `userId` beside `id`; a link is named by both its ends.
  return Object.keys(values).some(
    (key) => isOtherId(key) && !isOwner(key) && (own !== undefined || namesType(key)),
  );
}
