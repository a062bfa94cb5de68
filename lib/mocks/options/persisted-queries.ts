// The option `persistedQueries`, in the forms that tools write.
import { usageError } from '../../messages/options';
import { show } from '../../messages/show';
import { type Dictionary, isArray, isObject, isPlainObject } from '../../values/kinds';
import type { PersistedTexts } from './config';

const APOLLO_FORMAT = 'apollo-persisted-query-manifest';

export function toPersistedTexts(
  given: unknown = {},
  readJson?: (location: string) => unknown,
): PersistedTexts {
  // Not `instanceof URL`: jsdom has its own.
  const location = isPlainObject(given) ? undefined : ((Object(given) as Dictionary).href ?? given);
  const isPath = typeof location === 'string' && location !== '';
  const content = isPath ? readJson?.(location) : given;
  const refuse = (problem: string) =>
    usageError('new QueryMock', `"persistedQueries" ${isPath ? `(${location}) ` : ''}${problem}.`);

  if (isObject(content) && content.format === APOLLO_FORMAT) return fromManifest(content, refuse);
  const forms =
    "must be an object of ids and query texts, Apollo's manifest, or the path of either";
  if (!isObject(content)) throw refuse(`${forms}, but it is ${show(content, 60)}`);
  const [id, text] = Object.entries(content).find(([, it]) => typeof it !== 'string') ?? [];
  if (id !== undefined) throw refuse(`${forms}, but ${show(id, 70)} holds ${show(text, 60)}`);
  return content as PersistedTexts;
}

function fromManifest({ version, operations }: Dictionary, refuse: (problem: string) => Error) {
  if (version !== 1) {
    throw refuse(
      `is a manifest of version ${show(version)}. Give one of version 1, or { [id]: text }`,
    );
  }
  if (!isArray(operations)) throw refuse('is a manifest without "operations". Generate it again');
  const entries = operations.map((operation, index) => {
    const { id, body } = Object(operation) as Dictionary;
    if (typeof id === 'string' && typeof body === 'string') return [id, body] as const;
    throw refuse(
      `lacks the "id" or the "body" of operations[${index}]. Generate the manifest again`,
    );
  });
  return Object.fromEntries(entries);
}
