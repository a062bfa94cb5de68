import type { Call } from '../../mocks/recording';
import type { ServiceReply } from '../../protocol/http';
import { toReplyHeaders } from '../../protocol/reply-headers';
import { parseJsonOrText } from '../../values/json';
import { isArray, isObject } from '../../values/kinds';
import { reaches } from '../../values/path';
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
const isAbout = (data: unknown, error: unknown) =>
  reaches(data, isObject(error) && isArray(error.path) ? error.path : []);
