import { isArray } from '../../../values/kinds';
import { MARKER_HEADER } from './marker';

/** node:http and undici take an object, pairs, or one array of names and values in turn. */
export function headerList(headers: object | null | undefined): [string, unknown][] {
  if (!headers || !(Symbol.iterator in headers)) return Object.entries(headers ?? {});
  const items = [...(headers as Iterable<unknown>)];
  if (isArray(items[0])) return items as [string, unknown][];
  return items.flatMap((name, index) => (index % 2 ? [] : [[String(name), items[index + 1]]]));
}

/** An object stays an object: node:http adds no Host to an array. */
export function withMarker<T extends object>(headers: T | null | undefined, marker: string): T {
  const isList = headers && Symbol.iterator in headers;
  const marked = isList
    ? [...headerList(headers).flat(), MARKER_HEADER, marker]
    : { ...headers, [MARKER_HEADER]: marker };
  return marked as T;
}
