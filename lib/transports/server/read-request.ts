import type { IncomingMessage } from 'node:http';
import { flattenHeaders, type PlainRequest } from '../../protocol/plain-http/messages';
import type { Lifetime } from '../../timing/lifetime';

/** The request's URL is this server's own. */
const noService = () =>
  Promise.reject(
    new Error(
      'Under listen() there is no real service to send it to. Use setup(url), or the command "querymock record".',
    ),
  );

/** A request to `listen()`, without its body. Its Host header has passed the guard. */
export function readHead(incoming: IncomingMessage, client: Lifetime): PlainRequest {
  const origin = `http://${String(incoming.headers.host)}`;
  return { ...readRequest(incoming, origin, client), onOpenPort: true, forward: noService };
}

/** The request without its body. */
export function readRequest(
  { method = 'GET', url = '/', headers }: IncomingMessage,
  origin: string,
  client: Lifetime,
): PlainRequest {
  return {
    method,
    url: new URL(origin + (url.startsWith('/') ? url : '/')),
    headers: flattenHeaders(headers),
    body: Buffer.alloc(0),
    remote: true,
    client,
  };
}

/** Keeps just enough of an oversized body for the core to refuse it, and lets the rest drain. */
export function readBody(incoming: IncomingMessage, limit: number): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let size = 0;
    incoming.on('data', (chunk: Buffer) => {
      if (size > limit) return;
      chunks.push(chunk);
      size += chunk.length;
      if (size > limit) resolve(Buffer.concat(chunks.splice(0)));
    });
    incoming.on('end', () => resolve(Buffer.concat(chunks)));
    incoming.on('error', reject);
  });
}
