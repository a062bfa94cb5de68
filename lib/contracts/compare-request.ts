import { showDifference } from '../messages/show';
import type { CallRecord } from '../calls/call-log';
import { copy } from '../values/copy';
import { type Difference, differences } from '../values/differences';
import { isArray, isObject } from '../values/kinds';
import { parseQueryString } from '../values/query-string';
import { parseText } from '../http/bodies';
import { compareHeaders, type Findings } from './comparison';
import { isEmptyPayload, urlOf } from './contract';
import { dropLoneConditions, graphqlInSearch, meaningOf, operationOfPayload } from './meaning';
import type { Terms } from './terms';

/** A request's query string and payload, with GraphQL in either as its meaning. */
function contentOf(search: string, body: unknown) {
  const inSearch = graphqlInSearch(search);
  const { query, variables, operationName, extensions, ...others } = parseQueryString(search);
  const payload = inSearch ?? body;
  const interpret = (item: unknown) => meaningOf(item) ?? copy(item);
  return {
    query: inSearch
      ? others
      : { ...others, ...withoutAbsent({ query, variables, operationName, extensions }) },
    payload: isArray(payload)
      ? payload.map(interpret)
      : interpret(isEmptyPayload(payload) ? undefined : payload),
    isGraphQL: [payload].flat().some(operationOfPayload),
  };
}

const withoutAbsent = (object: object) =>
  Object.fromEntries(Object.entries(object).filter(([, it]) => it !== undefined));

export function compareRequest(terms: Terms, call: CallRecord): Findings {
  const { request, payloadSchema } = terms;
  const url = urlOf(terms);
  const example =
    typeof request.payload === 'string'
      ? parseText(request.payload, call.headers['content-type'])
      : request.payload;
  const [want, got] = [
    contentOf(url.search, payloadSchema ? undefined : example),
    contentOf(call.url.search, call.body),
  ];
  if (want.isGraphQL)
    [want.payload]
      .flat()
      .forEach((one, index) => dropLoneConditions(one, [got.payload].flat()[index]));

  const place = ({ origin, pathname }: CallRecord['url']) =>
    request.url.startsWith('/') ? pathname : origin + pathname;
  const expected = {
    method: request.method,
    url: place(url),
    query: want.query,
    payload: want.payload,
  };
  const actual = {
    method: call.method,
    url: place(call.url),
    query: got.query,
    payload: payloadSchema ? undefined : got.payload,
  };
  const headers = compareHeaders(request.headers, call.headers);
  const lines = [
    ...differences(expected, actual).map(
      want.isGraphQL && got.isGraphQL ? showSelectionDifference : showDifference,
    ),
    ...(payloadSchema?.violations(call.body, 'payload') ?? []),
    ...headers.lines,
  ];
  return {
    lines,
    expected: {
      ...expected,
      ...(payloadSchema && { payload: request.payload }),
      headers: headers.expected,
    },
    actual: {
      ...actual,
      ...(payloadSchema && { payload: copy(call.body) }),
      headers: headers.actual,
    },
  };
}

/** A field that only one side selects needs no values shown. */
function showSelectionDifference(difference: Difference): string {
  const { path, expected, actual } = difference;
  const isField = path[0] === 'payload' && !path.some((key) => String(key).startsWith('$'));
  if (!isField || (isObject(expected) && isObject(actual))) return showDifference(difference);
  return `${path.join('.')}: ${expected === undefined ? 'selected, but not in the contract' : 'in the contract, but not selected'}`;
}
