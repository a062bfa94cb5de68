import { read, write } from './kinds';

export type QueryString = Record<string, string | string[]>;

/** A flat object: a repeated key becomes an array, and brackets stay in the key. */
export function parseQueryString(text: string): QueryString {
  const result: QueryString = {};
  for (const [key, value] of new URLSearchParams(text)) {
    const earlier = read(result, key) as string | string[] | undefined;
    if (Array.isArray(earlier)) earlier.push(value);
    else write(result, key, earlier === undefined ? value : [earlier, value]);
  }
  return result;
}
