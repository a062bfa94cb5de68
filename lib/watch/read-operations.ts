// Tells GraphQL from REST, whose requests may have a "query" or an "id" too.
import { type Operation, parseDocument, pickOperation, withoutText } from '../documents/parse';
import type { MockState } from '../mocks/state';
import { decode } from '../protocol/decode';
import { persistedIdOf } from '../protocol/persisted';
import { type PlainRequest, Refusal } from '../protocol/plain-http/messages';
import { attempt, type MaybeAsync } from '../timing/maybe-async';
import { BoundedCache } from '../values/bounded-cache';
import { type Dictionary, isObject, read } from '../values/kinds';
import { soundsLikeGraphQL } from '../values/url';

/** Whether the body is worth reading. */
export function mayBeGraphQL(method: string, url: string, contentType = ''): boolean {
  if (method === 'GET') return /[?&](query|extensions|variables|documentId|doc_id)=/.test(url);
  return method === 'POST' && /^$|json|graphql|text\/plain|form/i.test(contentType);
}

/** The JSON that the request stands for. Nothing if it has none. */
export function bodyOf(request: PlainRequest, state: MockState): MaybeAsync<unknown> {
  const { limits } = state.settings;
  // msw and nock take JSON under any content-type.
  const asJson = () => {
    const headers = { ...request.headers, 'content-type': 'application/json' };
    return decode({ ...request, headers }, limits);
  };
  return attempt(
    () => attempt(() => decode(request, limits), asJson),
    (error) => {
      if (error instanceof Refusal && error.status === 413 && soundsLikeGraphQL(request.url))
        state.warn(`A request to ${request.url.pathname} was not watched. ${error.message}`);
      return undefined;
    },
  );
}

/** A client sends a hash with its text once, and from then on alone. */
const texts = new BoundedCache<string>({ entries: 10_000, characters: 10_000_000 });

const startsAsDocument = /^\s*(query|mutation|subscription)\s*(\w+\s*)?[({]/;

/** As `{ name, query }` does, with which an app saves one. */
const onlyHoldsQuery = (body: Dictionary) =>
  Object.keys(body).length > 1 &&
  !['variables', 'operationName', 'extensions'].some((key) => key in body);

/** Gives an error for a document that is meant as GraphQL and is none, and nothing for REST. */
export function operationIn(body: Dictionary, request: PlainRequest, { settings }: MockState) {
  const { url, method } = request;
  const { query, operationName, variables, extensions } = body;
  const name = typeof operationName === 'string' ? operationName : '';
  const id = persistedIdOf(body);
  const isHash = isObject(extensions) && isObject(extensions.persistedQuery);
  if (isHash && id && typeof query === 'string' && query) texts.obtain(id, () => query);
  const text = query || (id && (read(settings.persistedQueries, id) ?? texts.get(id)));

  if (typeof text !== 'string' || text === '') {
    const isPersisted = id && (isHash || (isObject(variables) && (name || soundsLikeGraphQL(url))));
    // Relay ends a name with its kind.
    const kind = name.endsWith('Mutation') ? 'mutation' : 'query';
    return isPersisted ? withoutText(name || id, kind) : undefined;
  }
  if (!text.includes('{') || (method === 'POST' && !soundsLikeGraphQL(url) && onlyHoldsQuery(body)))
    return undefined;
  try {
    return pickOperation(parseDocument(text, settings.limits.depth), name) satisfies Operation;
  } catch (error) {
    return soundsLikeGraphQL(url) || startsAsDocument.test(text) ? (error as Error) : undefined;
  }
}
