// A reply that came in parts, as the one result that a recording holds.
import { parseExact, stringifyExact } from '../../../values/exact-json';
import { type Dictionary, isArray, isObject, read, write } from '../../../values/kinds';
import type { Path } from '../../../values/path';
import type { Body } from './message';

/** A stream as the JSON of one result, and any other body as it is. @throws if a stream is broken or cut short. */
export function wholeText({ type, text }: Body): string {
  const split =
    type === 'multipart/mixed' ? multipartBodies : type === 'text/event-stream' && eventData;
  if (!split) return text;
  const parts = split(text)
    .filter((json) => json.trim() !== '')
    .map((json) => parseExact(json) as Dictionary)
    // An empty one is a heartbeat.
    .filter((part) => Object.keys(part).length > 0);
  return stringifyExact(joined(parts));
}

/** No line of JSON starts with two dashes, so the boundary need not be known. */
const multipartBodies = (text: string) =>
  text.split(/(?:^|\n)--[^\n]*/).map((part) => /\{.*/s.exec(part)?.[0] ?? '');

const eventData = (text: string) =>
  text.split(/\r?\n\r?\n/).map((event) =>
    event
      .split('\n')
      .flatMap((line) => (line.startsWith('data:') ? line.slice(5) : []))
      .join('\n'),
  );

interface Delivery {
  id?: string;
  path?: Path;
  subPath?: Path;
  data?: unknown;
  items?: unknown[] | null;
  errors?: unknown[];
}

interface Part extends Delivery {
  pending?: Delivery[];
  incremental?: Delivery[];
  completed?: Delivery[];
  hasNext?: boolean;
  extensions?: Dictionary;
}

/** Takes both formats that we send, and the older one in which a part is itself a delivery. */
function joined(parts: readonly Part[]): Dictionary {
  const [first] = parts;
  if (!first || parts.at(-1)?.hasNext) throw new Error('The stream is cut short.');
  const pathsById = new Map<string | undefined, Path | undefined>();
  const errors: unknown[] = [];
  let extensions: Dictionary | undefined;

  for (const part of parts) {
    const { pending = [], incremental = [], completed = [] } = part;
    for (const { id, path } of pending) pathsById.set(id, path);
    for (const delivery of [part, ...incremental, ...completed]) {
      errors.push(...(delivery.errors ?? []));
      const path = delivery.path ?? pathsById.get(delivery.id);
      if (path) deliver(first.data, [...path, ...(delivery.subPath ?? [])], delivery);
    }
    if (part.extensions) extensions = { ...extensions, ...part.extensions };
  }
  return { data: first.data, errors: errors.length > 0 ? errors : undefined, extensions };
}

function deliver(root: unknown, path: Path, { id, data, items }: Delivery): void {
  const at = (keys: Path) =>
    keys.reduce((value, key) => read(Object(value) as Dictionary, String(key)), root);
  // Without an id, the path of streamed items ends in the index of the first.
  const list = at(id === undefined ? path.slice(0, -1) : path);
  // The oldest format sends a streamed item as `data`, at the index after the list's last.
  const isOlderItem = id === undefined && isArray(list) && path.at(-1) === list.length;
  const added = items ?? (isOlderItem && data !== undefined ? [data] : undefined);
  if (!added) merge(at(path), data);
  else if (isArray(list)) for (const item of added) (list as unknown[]).push(item);
}

function merge(target: unknown, patch: unknown): unknown {
  const areAlike = isArray(target) ? isArray(patch) : isObject(target) && isObject(patch);
  if (!areAlike) return patch;
  const holder = target as Dictionary;
  for (const [key, value] of Object.entries(patch as Dictionary))
    write(holder, key, merge(read(holder, key), value));
  return target;
}
