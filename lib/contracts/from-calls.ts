import { type Operation, parseDocument, pickOperation } from '../documents/parse';
import { scopeOf } from '../documents/selection';
import { checkOptions } from '../messages/options';
import type { Warn } from '../messages/print-warning';
import { conditionalHeader } from '../protocol/plain-http/messages';
import { parameterKeys } from '../protocol/forms/url-encoded';
import type { GraphQLRecord } from '../calls/graphql-recorder';
import { variablesOf } from '../calls/recorder';
import { copy } from '../values/copy';
import { type Dictionary, holdsBytes, isBytes, isObject } from '../values/kinds';
import { type Blanked, blankedWarning } from './blanked';
import type { Contract } from './contract';
import { credentialsIn, withoutCredentials } from '../secrets/credentials';
import { echoRemover } from '../secrets/echoes';
import { Redaction, type RedactOptions, redactRules } from './redact';
import { selectedOf } from './selected';

/** Headers that belong to the connection or to the wire form, not to the operation. */
const incidental =
  /^(host|connection|keep-alive|content-.*|transfer-encoding|accept(-.*)?|user-agent|origin|referer|upgrade|sec-.*)$/;

/** A contract for each call that one plain request can repeat: not subscriptions, uploads or broken connections. */
export function toContracts(
  records: readonly GraphQLRecord[],
  options: RedactOptions,
  warn: Warn,
): Contract[] {
  checkOptions('toContracts', options, redactRules);
  const { redact, keep } = options;
  const calls = records.filter((record) => record.status !== undefined && !whyNoContract(record));
  if (!redact && !keep) return calls.map((record) => contractOf(record));

  // A token may come under any name, and show what it is only when a later call sends it back.
  const secrets = new Set<string>();
  for (const record of calls) {
    const credentials = credentialsIn(record.headers, record.url.search);
    const redaction = new Redaction({ keep });
    contractOf(record, redaction);
    for (const it of [...credentials, ...redaction.tokens.keys()]) secrets.add(it);
  }
  const blanked = new Map<string, Blanked>();
  const contracts = calls.map((record) => {
    const redaction = new Redaction(options).addCredentials(secrets);
    const contract = contractOf(record, redaction);
    for (const it of redaction.blanked()) blanked.set(it.path, it);
    return contract;
  });
  if (blanked.size > 0)
    warn(blankedWarning('toContracts()', [...blanked.values()], 'name it in the option "keep"'));
  return contracts;
}

function contractOf(record: GraphQLRecord, redaction?: Redaction): Contract {
  const operation = pickOperation(parseDocument(record.query, Infinity), record.operationName);
  const redacted = redaction?.request(operation.document, variablesOf(record));
  const request = requestOf(record, redacted, redaction?.secrets);
  const given = responseOf(record, operation);
  const body = redaction ? redaction.response(given, operation) : given;
  return { request, response: { statusCode: record.status as number, body } };
}

/** What the call is, if no contract can stand for it. */
export function whyNoContract({ operation, query, body }: GraphQLRecord): string | undefined {
  if (operation === 'subscription') return 'a subscription';
  if (query === '') return 'an operation that is sent by its id alone';
  return holdsBytes(body) ? 'an upload' : undefined;
}

/** With the whole document, as the provider may not know a persisted id. */
export function requestOf(
  record: GraphQLRecord,
  redacted?: { query: string; variables: Dictionary },
  secrets: ReadonlySet<string> = new Set(),
): Contract['request'] {
  const { method, url } = record;
  const { variables: sent, operationName } = record.body as Dictionary;
  const query = redacted?.query ?? record.query;
  const variables = sent && (redacted?.variables ?? sent);
  const withoutEchoes = echoRemover(secrets);
  const isClean = (value: string) => withoutEchoes(value) === value;
  const entries = Object.entries({ query, variables: copy(variables), operationName }).filter(
    ([, it]) => it !== undefined,
  );
  const others = withoutCredentials(new URLSearchParams(url.search)).filter(
    ([name, value]) => !parameterKeys.includes(name) && isClean(value),
  );
  const own = withoutCredentials(Object.entries(record.headers)).filter(
    ([name, value]) => !incidental.test(name) && !conditionalHeader.test(name) && isClean(value),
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
function responseOf(record: GraphQLRecord, operation: Operation): unknown {
  const body = record.response?.();
  if (!isObject(body) || !isObject(body.data)) return isBytes(body) ? undefined : body;
  const scope = scopeOf(operation, variablesOf(record));
  return { ...body, data: selectedOf(body.data, [operation.node.selectionSet], scope).data };
}
