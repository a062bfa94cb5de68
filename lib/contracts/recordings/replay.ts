import type { Call } from '../../mocks/recording';
import type { ServiceReply } from '../../protocol/http';
import { toReplyHeaders } from '../../protocol/reply-headers';
import { parseJsonOrText } from '../../values/json';
import { type Dictionary, isArray, isObject } from '../../values/kinds';
import type { Contract } from '../contract';
import { selectedOf } from '../from-calls';

/** Given a call, the reply holds only what that selects. */
export function replyFrom(
  { response: { statusCode, headers, body: given } }: Contract,
  narrower?: Call,
): ServiceReply {
  let body = typeof given === 'string' ? parseJsonOrText(given) : given;
  if (narrower && isObject(body) && isObject(body.data)) {
    const data = selectedOf(body.data, narrower.operation, narrower.variables);
    const errors = isArray(body.errors) ? body.errors.filter((error) => isAbout(data, error)) : [];
    body = { ...body, data, errors: errors.length > 0 ? errors : undefined };
  }
  const text = typeof body === 'string' ? body : body === undefined ? '' : JSON.stringify(body);
  return { status: statusCode, headers: toReplyHeaders(headers), text };
}

/** False for an error in a field that is no longer selected. */
function isAbout(data: unknown, error: unknown): boolean {
  let here = data;
  for (const key of isObject(error) && isArray(error.path) ? error.path : []) {
    if (typeof here !== 'object' || here === null) break;
    here = (here as Dictionary)[String(key)];
  }
  return here !== undefined;
}
