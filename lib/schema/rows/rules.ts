// The conventions by which a mutation is read. Where two rules answer alike, the earlier one counts.
import type { GraphQLObjectType } from 'graphql';
import { isArray, isObject } from '../../values/kinds';
import { isSelector, readInput } from '../conventions/input';
import {
  isIdKey,
  isIdKeyOf,
  namesSeveral,
  nounsOf,
  phraseOf,
  uniqueNames,
} from '../conventions/names';
import { holdersOf, idFor, typeNamedBy } from '../conventions/payload';
import { isPayload } from '../conventions/success';
import { planOf } from '../shapes/shapes';
import { type Db, tableOf } from './model/model';
import { relationByKey } from './model/related';
import { ownerRelations, toOneRelations } from './model/relations';
import type { Entry, Mutation, Reading } from './mutation';
import { Filter } from './select/filter';

type Type = GraphQLObjectType;
type No = false | undefined;

interface Rule {
  name: string;
  example: string;
  /** The type that the mutation is about, or null for none. */
  type?: (mutation: Mutation) => Type | null | No;
  read?: (entry: Entry, earlier: Reading) => Reading | No;
}

const about = (name: string, example: string, type: Rule['type']): Rule => ({
  name,
  example,
  type,
});
const reads = (name: string, example: string, read: Rule['read']): Rule => ({
  name,
  example,
  read,
});
/** A rule that gives the key, or the keys, that pick the rows. */
const picks = (name: string, example: string, pick: (entry: Entry) => string | string[] | No) =>
  reads(name, example, (entry) => {
    const keys = [pick(entry) || []].flat();
    return keys.length > 0 && { keys };
  });

export const rules: readonly Rule[] = [
  // Which type is it about?
  about('named type', 'createPost(title: "Tea")', ({ nouns, types }) => {
    return nouns.flatMap((noun) => types.filter((it) => nounsOf(it).includes(noun)))[0];
  }),
  about('type without rows', 'createAd(title: "Tea"): Post', ({ db, name }) => {
    return typeNamedBy(db.schema, name) && null;
  }),
  about('payload field', 'addStory(title: "Tea"): { story: Post }', ({ results, nouns, types }) => {
    const holders = results.filter(isPayload).flatMap(holdersOf);
    const named = holders.filter((it) => nouns.includes(it.nouns[0] ?? ''));
    return named.flatMap(({ type }) => types.filter((it) => it === type))[0];
  }),
  about(
    'verb alone',
    'create(title: "Tea"): Post',
    (it) => it.nouns.length === 0 && candidates(it)[0],
  ),
  about('end of the type', 'addItem(quantity: 2): CartItem', ({ nouns, returned }) =>
    returned.find(({ name }) => nouns.some((noun) => phraseOf(name).endsWith(` ${noun}`))),
  ),
  about('type and field', 'updatePostTitle(id: 1, title: "Tea")', (it) => {
    const leads = (name: string) => it.nouns.some((noun) => noun.startsWith(`${name} `));
    return it.verb === 'update' && candidates(it).find((type) => nounsOf(type).some(leads));
  }),
  // But `createSession(email:)` returns the User that has it.
  about('described result', 'createDraft(title: "Tea"): Post', (it) => {
    const describes = (type: Type) => {
      const entries = Object.entries(readInput(type, it.args).values);
      const isNew = ([key, value]: [string, unknown]) =>
        planOf(type).field(key) &&
        !(key === 'id' || isIdKey(key, phraseOf(type.name))) &&
        !(uniqueNames.test(key) && value !== null && findsRow(it.db, type, key, value));
      return it.types.includes(type) && entries.length > 0 && entries.every(isNew);
    };
    return it.word === 'create' && it.results.find(describes);
  }),

  // Does it only change a relation?
  reads('adds a link', 'addTag(postId: 1, tagId: 1)', ({ db, type, word, values }) => {
    const ids = word === 'add' ? [idFor(values, nounsOf(type))].flat() : [];
    return ids.some((id) => tableOf(db, type).byId(id)) && { onlyConnects: true };
  }),
  // A relation is named by both its ends. The owner's id in `removeTodo(id, userId)` is not one.
  reads('removes a link', 'removeTag(postId: 1, tagId: 1)', ({ db, type, types, word, values }) => {
    const own = idFor(values, nounsOf(type));
    const isOtherEnd = (key: string) => {
      const named = types.filter((it) => isIdKeyOf(it, key));
      const isOwner = planOf(type).field(key) ?? named.some((it) => isOwnedBy(db, type, it));
      return !isOwner && (own !== undefined || named.length > 0);
    };
    const ids = Object.keys(values).filter((key) => /(?<!^clientMutation)(Id|ID|_id)$/.test(key));
    const others = word === 'remove' ? ids.filter((key) => !isIdKeyOf(type, key)) : [];
    return others.some(isOtherEnd) && { onlyConnects: true };
  }),

  // Does it create, or update, or either?
  reads('upsert', 'savePost(id: 9, title: "Tea")', ({ verb, args }) => {
    return (
      (verb === 'upsert' || (verb === 'create' && isObject(args.on_conflict))) && { isUpsert: true }
    );
  }),
  reads('values apart', 'upsertPost(where: …, create: …, update: …)', ({ args }, { isUpsert }) => {
    const { create, update } = args;
    return isUpsert && { ...(isObject(create) && { create }), ...(isObject(update) && { update }) };
  }),
  reads('columns', 'insert_post(on_conflict: { update_columns: … })', ({ args }) => {
    const columns = isObject(args.on_conflict) && args.on_conflict.update_columns;
    return isArray(columns) && { columns };
  }),

  // Which rows does it mean?
  reads('guard beside an id', 'editPost(id: 1, where: …)', ({ id, ownId, outer, where }) => {
    return [id, ownId].some((key) => key && key in outer) && { guard: where };
  }),
  reads('condition', 'updatePost(input: { id: 1 }, condition: …)', (it) => {
    const isOne = Boolean(it.id ?? it.ownId) || !it.isPlural;
    return isObject(it.args.condition) && isOne && { guard: it.where };
  }),
  reads('where', 'updatePost(where: { id: 1 })', ({ where }, { guard }) => {
    return where && !guard && { where, keys: [] };
  }),
  picks('field in the name', 'updatePostByTitle(title: "One")', ({ fields, by }) =>
    fields.filter((key) => by.includes(phraseOf(key))),
  ),
  picks('id', 'deletePost(id: 1)', ({ id }) => id),
  picks('own id', 'deletePost(postId: 1)', ({ ownId }) => ownId),
  picks('node id', 'deletePost(nodeId: 1)', ({ given }) => given.find((key) => key === 'nodeId')),
  // But in `saveTask(projectId:, task:)`, the id says where the task goes, and not which it is.
  picks('fields beside a wrapper', 'updatePost(title: "One", input: …)', (it) => {
    const isParent = (key: string) =>
      it.verb === 'upsert' && ownerRelations(it.db, it.type, key).some(({ many }) => many);
    const beside = it.fields.filter((key) => key in it.outer);
    const hasWrapper = Object.keys(it.values).some((key) => !(key in it.outer));
    return hasWrapper && !beside.every(isParent) && beside;
  }),
  picks('joining row', 'updateCartItem(cartId: 1, postId: 1)', ({ db, type, verb, given }) => {
    const keys = given.filter((key) => relationByKey(db, type, key)?.many === false);
    return verb === 'update' && keys.length > 1 && keys;
  }),
  // An email that no row has is the new one.
  reads('only row', 'updateUser(email: "new@example.com")', (it, { keys }) => {
    const { db, type, values } = it;
    if (keys || it.where || it.verb !== 'update' || tableOf(db, type).rows.length !== 1)
      return false;
    const key = it.fields.find((name) => uniqueNames.test(name));
    const isNew =
      !key || (/^(email|login|username)$/.test(key) && !findsRow(db, type, key, values[key]));
    const isNamed = nounsOf(type).some((noun) => it.nouns.includes(noun));
    return isNew && isNamed && { keys: [], isAll: true };
  }),
  picks('fields of a delete', 'deletePost(title: "One")', ({ verb, fields }) => {
    return verb === 'delete' && fields;
  }),
  picks('unique field', 'updatePost(slug: "one", title: "Tea")', ({ fields }) =>
    fields.find((key) => uniqueNames.test(key)),
  ),

  // How many may they be?
  reads('plural name', 'deletePostsByTitle(title: "One")', (it, { where }) => {
    const isMany = it.saysMany || namesSeveral(it.name, it.type) || (where && it.isPlural);
    return isMany && { isMany: true };
  }),
  reads('list of values', 'deletePost(ids: [1, 2])', ({ values }, { where, keys = [] }) => {
    const wanted = where ? Object.values(where) : keys.map((key) => values[key]);
    return wanted.some(isArray) && { isMany: true };
  }),
  reads('empty where', 'deletePosts(where: {})', (_, { where, isMany }) => {
    return where && isMany && { isAll: true };
  }),
  // Any argument but the new values may be a way to pick rows that is not understood.
  reads('no where', 'deleteManyPosts', ({ saysMany, many, verb, values, isField, isId }) => {
    const isValue = (key: string) => verb === 'update' && isField(key) && !isId(key);
    const picksNothing = (key: string) =>
      isSelector(key) || key === 'clientMutationId' || isValue(key);
    return saysMany && !many && Object.keys(values).every(picksNothing) && { isAll: true };
  }),
];

/** An update need not return what it changed. */
const candidates = ({ verb, returned, types }: Mutation) =>
  verb === 'update' && returned.length === 0 ? types : returned;

const findsRow = (db: Db, type: Type, key: string, value: unknown) =>
  new Filter(db, type, { [key]: value }).items().length > 0;

/** A type names its owner by a field, or by a key in its rows such as a Comment's `postId`. */
const isOwnedBy = (db: Db, type: Type, owner: Type) =>
  toOneRelations(db, type, owner).length > 0 ||
  tableOf(db, type).rows.some((row) =>
    Object.keys(row).some((key) => isIdKeyOf(owner, key) && !key.endsWith('s')),
  );
