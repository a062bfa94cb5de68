// Fragment masking hides a fragment's fields from the types of a result, but a server sends them.

/** Where GraphQL Code Generator, also for Apollo's data masking, lists an object's fragments. */
type Refs = ' $fragmentRefs';

type Values<T> = T[keyof T];
type KeysOf<T> = T extends unknown ? keyof T : never;
type ValuesAt<T, Key> = T extends unknown ? T[Key & keyof T] : never;
type ItemsOf<T> = T extends readonly unknown[] ? T[number] : never;

/** The object, its fragments, and theirs. */
type Parts<T> = T extends object
  ? T | (Refs extends keyof T ? Parts<Values<NonNullable<T[Refs]>>> : never)
  : never;

/** Any string, if the types do not say. */
type Typename<T> =
  NonNullable<ValuesAt<Parts<T>, '__typename'>> extends infer Name
    ? [Name] extends [never]
      ? string
      : Name
    : never;

type OfType<T, Name> = T extends object
  ? [Typename<T> & Name] extends [never]
    ? never
    : T
  : never;

/**
 * `All` is what each fragment makes of one field. They are merged by `__typename`, as an
 * intersection of three large unions is more than TypeScript can hold.
 */
type Merged<All, T = All> = unknown extends T
  ? T
  : T extends readonly unknown[]
    ? readonly Merged<ItemsOf<All>>[]
    : T extends string | number | Date
      ? T
      : T extends object
        ? string extends keyof T
          ? T
          : WithFields<T, Parts<OfType<All, Typename<T>>>>
        : T;

/** A fragment's fields are optional, as the types do not show a spread with `@include`. */
type WithFields<T, All> = {
  [K in keyof T]: K extends Refs ? unknown : Merged<ValuesAt<All, K>>;
} & {
  [K in Exclude<KeysOf<All>, keyof T | Refs>]?: Merged<ValuesAt<All, K>>;
};

/** The object with the fields of its fragments, at any depth, if codegen has masked any. */
export type Unmasked<T> = string extends keyof T
  ? never
  : Refs extends keyof T
    ? unknown extends T[Refs]
      ? never
      : Merged<T>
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
