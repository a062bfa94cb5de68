import { followPath, pathOfError } from '../documents/error-path';
import type { Operation } from '../documents/parse';
import { assertionError } from '../messages/assertion';
import { checkOptions, rules } from '../messages/options';
import { printWarning } from '../messages/print-warning';
import { few, indent, plural } from '../messages/show';
import { headersRule, toReplyHeaders } from '../protocol/plain-http/reply-headers';
import { flattenHeaders } from '../protocol/plain-http/messages';
import { type NetworkRequest, sendToNetwork } from '../transports/network/send';
import { parseHttpUrl } from '../transports/address';
import { parseJsonOrText } from '../values/json';
import { isArray, isObject } from '../values/kinds';
import { isForm } from '../http/bodies';
import { compareResponse } from './compare-response';
import type { Findings } from './comparison';
import { type Contract, isEmptyPayload, readContracts, urlOf } from './contract';
import { graphqlInSearch, operationOfPayload } from './meaning';
import { contractRules } from './mock-contract';
import { REDACTED } from '../secrets/echoes';
import { type ContractOptions, type Terms, toTerms } from './terms';

export interface ProviderOptions extends ContractOptions {
  /** Replaces each contract's origin. A path in it goes in front, unless the contract's starts with it. */
  baseUrl: string;
  /** Added to every request; the place for credentials. */
  headers?: Record<string, string>;
  /** Milliseconds for each request. By default 10,000. */
  timeout?: number;
}

const GRAPHQL_RESPONSE = 'application/graphql-response+json';

const providerRules = {
  ...contractRules,
  baseUrl: rules.text,
  headers: headersRule,
  timeout: rules.milliseconds,
};

export async function verifyProvider(
  contracts: Contract | readonly Contract[],
  options: ProviderOptions,
): Promise<void> {
  const { stack } = new Error();
  const checks = prepareChecks(contracts, options);
  const results = await runChecks(checks);
  for (const { label, note } of results) if (note) printWarning(`Contract ${label}: ${note}`);
  const broken = results.filter(({ lines }) => lines.length > 0);
  if (broken.length === 0) return;

  const heading = `The provider breaks ${broken.length} of ${plural(results.length, 'contract')}.`;
  const details = broken.map(
    ({ label, lines }) => `${label}\n${indent(few(lines, 200, String).join('\n'))}`,
  );
  const side = (name: 'actual' | 'expected') =>
    isArray(contracts) ? broken.map((it) => it[name]) : broken[0]?.[name];
  throw assertionError(
    [heading, ...details].join('\n\n'),
    { actual: side('actual'), expected: side('expected') },
    stack,
  );
}

/** @internal */
export interface Check {
  label: string;
  terms: Terms;
  request: NetworkRequest;
  operation: Operation | undefined;
}

/** @internal Finds every mistake in the contracts before anything is sent. */
export function prepareChecks(contracts: unknown, options: ProviderOptions): Check[] {
  checkOptions('verifyProvider', options, providerRules);
  const base = parseHttpUrl('verifyProvider: baseUrl', options.baseUrl);
  const prefix = base.pathname.replace(/\/$/, '');

  return readContracts(contracts).map((contract, index) => {
    const terms = toTerms(contract, options, isArray(contracts) ? [index] : []);
    const { method, headers: own, payload: example } = terms.request;
    const { pathname, search } = urlOf(terms);
    const path = `${pathname}/`.startsWith(`${prefix}/`) ? pathname : prefix + pathname;
    const payload = terms.payloadSchema ? terms.payloadSchema.sample(options.seed ?? 1) : example;
    // A service answers in this type, and with its statuses, only when it is asked to.
    const mustAsk = terms.response.headers?.['content-type']?.startsWith(GRAPHQL_RESPONSE);
    const headers = {
      ...(mustAsk && { accept: GRAPHQL_RESPONSE }),
      ...own,
      ...flattenHeaders(toReplyHeaders(options.headers)),
    };
    const body = encodePayload(payload, headers);
    const operation = operationOfPayload(graphqlInSearch(search) ?? parseJsonOrText(body ?? ''));

    const what = operation
      ? ` (${operation.kind}${operation.name ? ` ${operation.name}` : ''})`
      : '';
    const followRedirects = terms.response.statusCode < 300 || terms.response.statusCode >= 400;
    const timeout = Math.ceil(options.timeout ?? 10_000);
    return {
      label: `${index + 1}. ${method} ${path}${what}`,
      terms,
      request: {
        url: base.origin + path + search,
        method,
        headers,
        body,
        followRedirects,
        timeout,
        called: 'provider',
      },
      operation,
    };
  });
}

/** @internal */
export async function runChecks(
  checks: readonly Check[],
): Promise<(Findings & { label: string; note?: string })[]> {
  const replies = [];
  // One after another, as a request may rely on an earlier one's effect.
  for (const { request } of checks) replies.push(await sendToNetwork(request));
  return replies.map((reply, index) => {
    const { label, terms, operation, request } = checks[index] as Check;
    if ('failure' in reply)
      return { label, lines: [reply.failure], actual: reply.failure, expected: terms.response };
    const findings = compareResponse(terms, reply, operation !== undefined);
    const sent = [request.url, String(request.body)];
    const isRedacted = sent.some(
      (it) => it.includes(REDACTED) || it.includes(encodeURIComponent(REDACTED)),
    );
    if (!operation || !isRedacted || findings.lines.length === 0) return { label, ...findings };
    const why = `it was sent with "${REDACTED}" in place of a secret`;
    if (!isRefusal(reply, operation))
      return { label, ...findings, lines: [...findings.lines, `(${why})`] };
    const note = `${why}, and was refused, so the shape of its reply is not checked.`;
    return { label, ...findings, lines: [], note };
  });
}

/** An error of a field that takes arguments. One of the document, or further down, is drift. */
function isRefusal(
  { status, text }: { status: number; text: string },
  { node, document: { fragments } }: Operation,
): boolean {
  const selection = { sets: [node.selectionSet], scope: { fragments } };
  const isOfArguments = (error: unknown) =>
    followPath(pathOfError(error) ?? [], null, selection).field?.arguments?.length;
  const body = parseJsonOrText(text);
  const errors = isObject(body) && isArray(body.errors) ? body.errors : [];
  return status === 401 || status === 403 || (errors.length > 0 && errors.every(isOfArguments));
}

/** Also fills in the content type, and drops the headers that only fetch may set. */
function encodePayload(payload: unknown, headers: Record<string, string>): string | undefined {
  for (const name of ['content-length', 'connection', 'transfer-encoding'])
    Reflect.deleteProperty(headers, name);
  if (isEmptyPayload(payload)) return undefined;
  if (typeof payload === 'string') {
    if (typeof parseJsonOrText(payload) === 'object')
      headers['content-type'] ??= 'application/json';
    return payload;
  }
  if (!isForm((headers['content-type'] ??= 'application/json'))) return JSON.stringify(payload);
  const pairs = Object.entries(payload).flatMap(([name, values]) =>
    [values].flat().map((it): [string, string] => [name, String(it)]),
  );
  return new URLSearchParams(pairs).toString();
}
