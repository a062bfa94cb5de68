import { checkGraphQLVersion } from '../schema';
import type { DataFake, DataOptions } from './options';
import type * as engine from './rows-fake';

/** The rows as `db` holds them: an empty collection can take any row. */
type Live<Data> = {
  -readonly [Key in keyof Data]: Data[Key] extends readonly (infer Row)[]
    ? ([Row] extends [never] ? Record<string, unknown> : Row)[]
    : Data[Key];
};

/**
 * A working API over a copy of plain rows: queries, filters, relations and mutations.
 * @example
 * const fake = fakeSchemaFromData({ posts: [{ id: 1, title: 'Hello' }] });
 * fake.execute('mutation { createPost(title: "Again") { id } }');
 * fake.db.posts.length; // 2
 */
export function fakeSchemaFromData<Data extends object>(
  data: Data,
  options: DataOptions = {},
): DataFake<Live<Data>> {
  checkGraphQLVersion();
  const { createRowsFake } = require('./rows-fake') as typeof engine;
  return createRowsFake(data, options) as DataFake<Live<Data>>;
}
