// The operations that a request in a HAR file holds.
import { harmlessly } from '../../../messages/harmlessly';
import { platform } from '../../../platform';
import { decode } from '../../../protocol/decode';
import { defaultLimits } from '../../../protocol/limits';
import { persistedIdOf } from '../../../protocol/persisted';
import { nestsDeeperThan } from '../../../values/json';
import { type Dictionary, isArray, isObject } from '../../../values/kinds';
import { soundsLikeGraphQL } from '../../../values/url';
import { operationOfPayload } from '../../meaning';
import { type Body, partOf, type ReadAttached, readBody, valueNamed } from './message';

/** One operation. It has a `query`, a `documentId` or both. */
export interface Payload {
  query?: string | undefined;
  /** The id or the hash, under whichever key it came. */
  documentId?: string | undefined;
  operationName?: string | undefined;
  variables: Dictionary;
}

const limits = { ...defaultLimits, bodyBytes: Infinity, batchSize: Infinity };

/** The JSON body that any wire form stands for. Nothing if it is none, or was not saved. */
export function bodyOfRequest(request: Dictionary, url: URL, readAttached?: ReadAttached): unknown {
  const stored = partOf(request, 'postData');
  const { type, text } = asDecodable(
    readBody(request.headers, stored, readAttached),
    stored.params,
  );
  const method = String(request.method).toUpperCase();
  const sent = { method, url, headers: { 'content-type': type }, body: platform.toBytes(text) };
  return method === 'POST' && !text ? undefined : harmlessly(() => decode(sent, limits));
}

function asDecodable({ type, text }: Body, params: unknown): Body {
  if (type === 'application/graphql') return { type, text };
  if (type === 'application/x-www-form-urlencoded') {
    const pairs = (isArray(params) ? params : []).map((it) => Object(it) as Dictionary);
    const form = pairs.map(({ name, value }): [string, string] => [String(name), String(value)]);
    return { type, text: text || new URLSearchParams(form).toString() };
  }
  // Tools leave out an upload's files or garble them, so only its operations count.
  const json =
    type === 'multipart/form-data'
      ? (/name="operations".*?\r?\n\r?\n(.*?)\r?\n--/s.exec(text)?.[1] ??
        valueNamed(params, 'operations'))
      : text;
  return { type: 'application/json', text: json ?? '' };
}

/** Nothing for what is not GraphQL, such as a search with a `query` or REST with an `id`. */
export function toPayload(body: unknown, url: URL): Payload | undefined {
  if (!isObject(body) || nestsDeeperThan(body, limits.depth)) return undefined;
  const variables = body.variables ?? {};
  if (!isObject(variables)) return undefined;
  const documentId = persistedIdOf(body);
  const operation = operationOfPayload(body);
  if (operation)
    return { query: operation.document.text, documentId, operationName: operation.name, variables };

  const { operationName, extensions } = body;
  const isPersisted = !!(body.variables ?? operationName ?? extensions) || soundsLikeGraphQL(url);
  if (body.query || documentId === undefined || !isPersisted) return undefined;
  return { documentId, variables, ...(typeof operationName === 'string' && { operationName }) };
}
