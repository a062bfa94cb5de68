import type { SelectionSetNode } from 'graphql';
import { parseDocument, pickOperation } from '../documents/parse';
import { collectFields, type Scope, scopeOf, subSelections } from '../documents/selection';
import { parameterKeys } from '../protocol/url-encoded';
import type { GraphQLRecord } from '../calls/graphql-recorder';
import { variablesOf } from '../calls/recorder';
import { copy } from '../values/copy';
import { type Dictionary, holdsBytes, isArray, isBytes, isObject } from '../values/kinds';
import type { Contract } from './contract';
import { withoutCredentials } from './credentials';

/** Headers that belong to the connection or to the wire form, not to the operation. */
const incidental =
  /^(host|connection|keep-alive|content-.*|transfer-encoding|accept(-.*)?|user-agent|origin|referer|upgrade|sec-.*)$/;

/** A contract for each call that one plain request can repeat: not subscriptions, uploads or broken connections. */
export function toContracts(records: readonly GraphQLRecord[]): Contract[] {
  return records.flatMap((record) => {
    const { status, operation } = record;
    if (status === undefined || operation === 'subscription' || holdsBytes(record.body)) return [];
    return {
      request: requestOf(record),
      response: { statusCode: status, body: responseOf(record) },
    };
  });
}

/** With the whole document, as the provider may not know a persisted id. */
function requestOf(record: GraphQLRecord): Contract['request'] {
  const { method, url, query } = record;
  const { variables, operationName } = record.body as Dictionary;
  const entries = Object.entries({ query, variables: copy(variables), operationName }).filter(
    ([, it]) => it !== undefined,
  );
  const others = withoutCredentials(new URLSearchParams(url.search)).filter(
    ([name]) => !parameterKeys.includes(name),
  );
  const own = withoutCredentials(Object.entries(record.headers)).filter(
    ([name]) => !incidental.test(name),
  );
  const address = (search: [string, string][]) =>
    url.origin +
    url.pathname +
    (search.length > 0 ? `?${new URLSearchParams(search).toString()}` : '');

  if (method === 'GET' && record.operation === 'query') {
    const inUrl = entries.map(([name, it]): [string, string] => [
      name,
      typeof it === 'string' ? it : JSON.stringify(it),
    ]);
    return { url: address([...others, ...inUrl]), method, headers: Object.fromEntries(own) };
  }
  const headers = { 'content-type': 'application/json', ...Object.fromEntries(own) };
  return { url: address(others), method: 'POST', headers, payload: Object.fromEntries(entries) };
}

/** Without the fields that a fixture has beyond the selection, which no provider would send. */
function responseOf(record: GraphQLRecord): unknown {
  const body = record.response?.();
  if (!isObject(body) || !isObject(body.data)) return isBytes(body) ? undefined : body;
  const operation = pickOperation(parseDocument(record.query, Infinity), record.operationName);
  const scope = scopeOf(operation, variablesOf(record));
  return { ...body, data: selected(body.data, [operation.node.selectionSet], scope) };
}

function selected(value: unknown, sets: SelectionSetNode[], scope: Scope): unknown {
  if (isArray(value)) return value.map((item) => selected(item, sets, scope));
  if (!isObject(value) || sets.length === 0) return value;
  const fields = [...collectFields(sets, scope)].filter(([key]) => Object.hasOwn(value, key));
  return Object.fromEntries(
    fields.map(([key, nodes]) => [key, selected(value[key], subSelections(nodes), scope)]),
  );
}
