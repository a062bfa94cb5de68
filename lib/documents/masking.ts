// Fragment masking hides a fragment's fields from the types of a result, but a server sends them.

/** Where GraphQL Code Generator, also for Apollo's data masking, lists an object's fragments. */
type Refs = ' $fragmentRefs';

/** Each fragment is a function's parameter, since those of a union combine into an intersection. */
type AllOf<Fragments> = {
  [Name in keyof Fragments]-?: (fields: WithFragments<Fragments[Name]>) => void;
}[keyof Fragments] extends (fields: infer All) => void
  ? All
  : never;

type WithFragments<T> = T extends unknown
  ? Omit<T, Refs | ' $fragmentName'> &
      (Refs extends keyof T ? AllOf<NonNullable<T[Refs]>> : unknown)
  : never;

/** The object with the fields of its fragments, if codegen has masked any. */
export type Unmasked<T> = string extends keyof T
  ? never
  : Refs extends keyof T
    ? WithFragments<T>
    : never;

/**
 * The object's own fields, if gql.tada has masked others. Its types hold only the names of the
 * fragments, under a symbol, so nothing is known of their fields.
 */
export type OwnFields<T> = [keyof T & symbol] extends [never]
  ? never
  : T[keyof T & symbol] extends Record<string, string>
    ? Omit<T, symbol>
    : never;

/** Two fragments on a union combine each of its members with each, and only the like can be. */
export type IsImpossible<T> = '__typename' extends keyof T
  ? [NonNullable<T['__typename']>] extends [never]
    ? true
    : false
  : false;
