import { TooDeepError } from '../documents/depth';
import { type Operation, parseDocument, pickOperation } from '../documents/parse';
import { typeName } from '../messages/show';
import { platform } from '../platform';
import { andThen, type MaybeAsync } from '../timing/maybe-async';
import { nestsDeeperThan } from '../values/json';
import { type Dictionary, isObject } from '../values/kinds';
import { checkSize } from './plain-http/body';
import { type PlainRequest, Refusal } from './plain-http/messages';
import type { Limits } from './limits';
import type { PersistedQueries } from './persisted';

/** One operation as it arrived, whatever the wire form. */
export interface Incoming {
  request: PlainRequest;
  body: Dictionary;
  operation: Operation;
  variables: Dictionary;
}

/** @throws a Refusal, a GraphQLError, or what `PersistedQueries.resolve` throws. */
export function readOperation(
  body: unknown,
  request: PlainRequest,
  limits: Limits,
  persisted: PersistedQueries,
): MaybeAsync<Incoming> {
  checkParameters(body, limits);
  return andThen(persisted.resolve(body), (text) => toIncoming(body, text, request, limits));
}

function toIncoming(body: Dictionary, text: string, request: PlainRequest, limits: Limits) {
  const document = parseWithin(text, limits);
  // Equal, but the cache's copy: a long document is then held once, not once for each call.
  if (body.query === document.text) body.query = document.text;
  const operation = pickOperation(document, body.operationName as string | undefined);
  if (request.method === 'GET' && operation.kind === 'mutation' && !request.headers.upgrade) {
    throw new Refusal(405, 'A mutation cannot be sent by GET. Use POST.', { allow: 'POST' });
  }
  return { request, body, operation, variables: (body.variables ?? {}) as Dictionary };
}

/** For an operation that came without HTTP. @throws the Refusal that a request for it would get. */
export function checkLimits({ body, operation }: Incoming, limits: Limits): void {
  checkSize(platform.toBytes(JSON.stringify(body)), limits.bodyBytes);
  checkParameters(body, limits);
  parseWithin(operation.document.text, limits);
}

function checkParameters(body: unknown, { depth }: Limits): asserts body is Dictionary {
  if (!isObject(body)) {
    throw new Refusal(400, `An operation must be a JSON object, but this is ${typeName(body)}.`);
  }
  checkType('query', body.query, 'string');
  checkType('operationName', body.operationName, 'string');
  checkType('variables', body.variables, 'object');
  checkType('extensions', body.extensions, 'object');
  if (nestsDeeperThan(body, depth + 1)) {
    const problem = `The variables or extensions nest more than ${depth} levels deep.`;
    throw new Refusal(400, `${problem} Raise limits.depth to allow it.`);
  }
}

function checkType(key: string, value: unknown, wanted: string): void {
  if (value !== undefined && value !== null && typeName(value) !== wanted)
    throw new Refusal(400, `"${key}" must be a JSON ${wanted}, but it is ${typeName(value)}.`);
}

function parseWithin(text: string, { depth }: Limits) {
  try {
    return parseDocument(text, depth);
  } catch (error) {
    throw error instanceof TooDeepError ? new Refusal(400, error.message) : error;
  }
}
