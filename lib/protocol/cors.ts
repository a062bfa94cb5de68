// Any origin is allowed here. The listening server turns foreign ones away before they get this far.
import type { PlainReply, PlainRequest } from './http';

export function isPreflight({ method, headers }: PlainRequest): boolean {
  return method === 'OPTIONS' && 'access-control-request-method' in headers;
}

export function preflightReply({ headers }: PlainRequest): PlainReply {
  return {
    status: 204,
    headers: {
      allow: 'GET, POST, OPTIONS',
      'access-control-allow-methods': headers['access-control-request-method'] ?? 'GET, POST',
      'access-control-allow-headers': headers['access-control-request-headers'] ?? 'content-type',
    },
    body: '',
  };
}

export function withCors(reply: PlainReply, { headers: { origin } }: PlainRequest): PlainReply {
  if (origin === undefined) return reply;
  const cors = {
    'access-control-allow-origin': origin,
    'access-control-allow-credentials': 'true',
    'access-control-expose-headers': Object.keys(reply.headers).join(', '),
    vary: 'origin',
  };
  return { ...reply, headers: { ...cors, ...reply.headers } };
}
