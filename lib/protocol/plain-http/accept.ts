import { type ContentType, parse as parseMediaType } from 'content-type';
import { BoundedCache } from '../../values/bounded-cache';
import type { PlainRequest } from './messages';

export type IncrementalFormat = 'deferSpec=20220824' | 'incrementalSpec=v0.2';

/** What the client can read. */
export interface Accepted {
  /** How to send one result. */
  single: 'application/json' | 'application/graphql-response+json' | 'text/event-stream';
  /** How to send a subscription, if it can take one. */
  events: 'text/event-stream' | 'multipart/mixed' | undefined;
  /** How to send `@defer` and `@stream`, if it can take them. */
  incremental: IncrementalFormat | undefined;
}

const cache = new BoundedCache<Accepted>({ entries: 100, characters: 100_000 });

export function accepted({ headers: { accept = '' }, cannotStream }: PlainRequest): Accepted {
  return cannotStream ? { ...readAccept(accept), incremental: undefined } : readAccept(accept);
}

function readAccept(accept: string): Accepted {
  return cache.obtain(accept, () => {
    const ranges = byPreference(accept);
    const first = <T extends string>(...types: T[]) =>
      ranges.find(({ type }) => types.includes(type as T))?.type as T | undefined;
    const json = first('application/graphql-response+json', 'application/json');
    const anyJson = first('*/*', 'application/*') && 'application/json';
    return {
      single: json ?? anyJson ?? first('text/event-stream') ?? 'application/json',
      events: first('text/event-stream', 'multipart/mixed'),
      incremental: ranges.map(incrementalFormat).find(Boolean),
    };
  });
}

function incrementalFormat({ type, parameters }: ContentType): IncrementalFormat | undefined {
  if (type !== 'multipart/mixed' || parameters.subscriptionspec) return undefined;
  if (parameters.incrementalspec === undefined) return 'deferSpec=20220824';
  return parameters.incrementalspec === 'v0.2' ? 'incrementalSpec=v0.2' : undefined;
}

function byPreference(header: string): ContentType[] {
  const ranges: ContentType[] = [];
  for (let start = 0; start < header.length;) {
    const range = parseMediaType(header, { comma: true, start });
    ranges.push(range);
    start = range.index + 1;
  }
  const quality = ({ parameters }: ContentType) => Number(parameters.q ?? 1);
  return ranges.filter((range) => quality(range) > 0).sort((a, b) => quality(b) - quality(a));
}
