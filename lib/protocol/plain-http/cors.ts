// Any origin is allowed here. The listening server turns foreign ones away before they get this far.
import type { PlainReply, PlainRequest } from './messages';

export function isPreflight({ method, headers }: PlainRequest): boolean {
  // happy-dom's Request class drops a preflight's own headers on the way through nock 15.
  const stripped = headers['user-agent']?.includes('HappyDOM') ?? false;
  return method === 'OPTIONS' && ('access-control-request-method' in headers || stripped);
}

export function preflightReply({ headers }: PlainRequest): PlainReply {
  return {
    status: 204,
    headers: {
      allow: 'GET, POST, OPTIONS',

      'access-control-allow-origin': headers.origin ?? '*',
      'access-control-allow-methods': headers['access-control-request-method'] ?? '*',
      'access-control-allow-headers': headers['access-control-request-headers'] ?? '*',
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
