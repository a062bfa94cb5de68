// How APIs name things, whichever case and word order they use.
import type { GraphQLObjectType, GraphQLSchema } from 'graphql';
import { memoize, obtain } from '../../values/memo';
import { toWords } from '../../values/words';
import { type FieldPlan, innermost, isToMany, objectTypesOf, planOf } from '../shapes/shapes';

const irregular = new Map([
  ['people', 'person'],
  ['children', 'child'],
]);

/** Not a real singular, only the same for both numbers: `category` and `categories` give `categori`. */
const stem = (word: string) =>
  (irregular.get(word) ?? word).replace(/(?<=..)[es]+$/, '').replace(/y$/, 'i');

const phrases = new Map<string, string>();

/** The same for `BlogPost`, `blogPosts` and `blog_posts`. */
export const phraseOf = (name: string): string =>
  obtain(phrases, name, () =>
    toWords(name)
      .split(/ +|(?<=[a-z])(?=\d)/)
      .map(stem)
      .join(' '),
  );

/** Graphene calls a post's type `PostType` or `PostNode`. */
export const nounsOf = ({ name }: { name: string }): string[] => [
  phraseOf(name),
  phraseOf(name.replace(/(?<=.)(Type|Node|Object|Model|Entity|Record|Dto|DTO)$/, '')),
];

export const mentions = (phrase: string, part: string): boolean =>
  ` ${phrase} `.includes(` ${part} `);

/** The object types by the nouns that name them. */
export const typesByNoun = memoize((schema: GraphQLSchema) => {
  // Federation's `_Service` is not what `deleteService` means.
  const types = objectTypesOf(schema).filter(({ name }) => name !== '_Service');
  return new Map([1, 0].flatMap((at) => types.map((type) => [nounsOf(type)[at], type] as const)));
});

const verbs = Object.entries({
  create: /^(create|add|insert|new)$/,
  update: /^(update|edit|modify|patch|change)$/,
  delete: /^(delete|remove|destroy)$/,
  upsert: /^(upsert|save)$/,
}) as [Verb, RegExp][];

export type Verb = 'create' | 'update' | 'delete' | 'upsert';

export interface MutationName {
  verb: Verb | undefined;
  /** The verb as it is spelt, or the first word. */
  word: string;
  /** What it may be about, as phrases, the likeliest first. */
  nouns: string[];
  /** The `email` of `updateUserByEmail`. */
  by: string[];
}

const names = new Map<string, MutationName>();

/** Reads `createPost`, `postCreate`, `insert_post_one`, `deleteManyPosts`, `updatePostById`… */
export function readMutationName(name: string): MutationName {
  return obtain(names, name, () => {
    const [whole = '', by = ''] = toWords(name)
      .replace(/\b(create or update|update or create)\b/, 'upsert')
      .split(' by ');
    const words = whole.split(' ').filter((it) => !/^(one|many|bulk|batch)$/.test(it));
    const verbAt = (at: number) => verbs.find(([, it]) => it.test(words.at(at) ?? ''))?.[0];
    // In `newsletterCreate` and `changeRequestCreate`, only the last word is the verb.
    const isLast = verbAt(-1) && (!verbAt(0) || /^(new|change|patch)$/.test(words[0] ?? ''));
    const verb = verbAt(isLast ? -1 : 0);
    const [after, before] = [words.slice(1).join(' '), words.slice(0, -1).join(' ')];
    const rest = isLast ? before : after;
    // `deleteFromPosts` and Directus's `update_posts_item`, but not `removeFromCart` or `updateCartItem`.
    const trimmed = rest.replace(
      /^(into|new) |^from (?=.*(s|collection)$)| (collection|mutation)$/g,
      '',
    );
    const bare = name.includes('_') ? trimmed.replace(/ items?$/, '') : trimmed;
    return {
      verb,
      word: words.at(isLast ? -1 : 0) ?? '',
      nouns: (verb ? [rest, bare] : [after, before]).filter(Boolean).map(phraseOf),
      by: by.split(' and ').filter(Boolean).map(phraseOf),
    };
  });
}

/** Whether a name has the type in the plural, as `deletePostsByAuthor` has Post. */
export function namesSeveral(name: string, type: GraphQLObjectType): boolean {
  const own = toWords(type.name).split(' ');
  const stems = nounsOf(type).map((noun) => noun.split(' ').at(-1));
  return toWords(name)
    .split(' ')
    .some(
      (word) =>
        !own.includes(word) &&
        stems.includes(stem(word)) &&
        (word.endsWith('s') || irregular.has(word)),
    );
}

/** What people call a row by. */
export const naturalKeys = ['login', 'name', 'username', 'slug', 'handle', 'title', 'key'];

export const uniqueNames =
  /^(nodeId|uu?id|slug|handle|key|code|iid|number|sku|login|username|email)$/;

/** Whether the key holds the id of what `noun` names: `postId`, `post_id`, `postIds`. */
export const isIdKey = (key: string, noun: string): boolean => phraseOf(key) === `${noun} id`;

/** The same for a type, by any of its names. */
export const isIdKeyOf = (type: GraphQLObjectType, key: string): boolean =>
  nounsOf(type).some((noun) => isIdKey(key, noun));

const relationsOf = memoize((type: GraphQLObjectType) =>
  planOf(type)
    .fields()
    .filter(({ shape }) => innermost(shape).kind === 'object'),
);

const relationsByKey = memoize<GraphQLObjectType, Map<string, FieldPlan[]>>(() => new Map());

/**
 * The relations whose ids a key holds: `author` for `authorId`, `tags` for `tag_ids`, PostGraphile's
 * `userByAuthorId` for `authorId`, and for `userId` the only field that is a User.
 */
export function relationsNamedBy(type: GraphQLObjectType, key: string): FieldPlan[] {
  return obtain(relationsByKey(type), key, () => {
    const [, noun, plural] = /^(.+?)(?:Id|ID|_id)(s?)$/.exec(key) ?? [];
    if (!noun) return [];
    const wanted = phraseOf(noun);
    const fields = relationsOf(type).filter(
      (field) => isToMany(field.shape) === Boolean(plural) && !field.needsArguments,
    );
    const named = fields.filter(({ name }) => {
      const phrase = phraseOf(name);
      return phrase === wanted || (!plural && phrase.endsWith(` bi ${wanted} id`));
    });
    if (named.length > 0) return named;
    const typed = fields.filter(({ shape }) => nounsOf(innermost(shape).type).includes(wanted));
    // A Post's `postId` is its own id, and not that of its `parent`.
    return typed.length === 1 && !nounsOf(type).includes(wanted) ? typed : [];
  });
}
