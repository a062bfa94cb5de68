// Requests to a real service go from a worker thread, whose globals no mock has patched.
import { Worker } from 'node:worker_threads';
import { builtFile } from '../../platform/node';
import { undoAfterFile } from '../../platform/node-sandbox';
import type { Forward } from '../../protocol/plain-http/messages';
import { type NamedProxy, proxyFor } from './proxy-settings';

export interface NetworkRequest {
  url: string;
  method: string;
  headers: Record<string, string>;
  body: string | Uint8Array | undefined;
  /** Even then, only within the same origin. */
  followRedirects: boolean;
  timeout: number;
  /** What a failure calls the other side. */
  called: 'provider' | 'real service';
}

/** The thread has the environment as it was at its start, and not a Jest file's own. */
export type RoutedRequest = NetworkRequest & { proxy: NamedProxy | undefined };

export type NetworkReply =
  | { status: number; headers: Record<string, string>; cookies: string[]; text: string }
  | { failure: string };

interface Thread {
  worker: Worker;
  waiting: Map<number, (reply: NetworkReply) => void>;
}

let thread: Thread | undefined;
let sent = 0;

/**
 * Sends a request to the real network. A thread has globals of its own, which neither nock, another
 * mocking library nor a fake clock has touched. It keeps the process alive only while it works.
 */
export function sendToNetwork(request: NetworkRequest): Promise<NetworkReply> {
  const { worker, waiting } = (thread ??= startThread());
  return new Promise((resolve) => {
    waiting.set(++sent, resolve);
    worker.ref();
    worker.postMessage([sent, { ...request, proxy: proxyFor(new URL(request.url)) }]);
  });
}

function startThread(): Thread {
  const worker = new Worker(builtFile('network-worker.js'), { execArgv: [] });
  const waiting: Thread['waiting'] = new Map();
  worker.on('message', (json: string) => {
    const [id, reply] = JSON.parse(json) as [number, NetworkReply];
    waiting.get(id)?.(reply);
    waiting.delete(id);
    if (waiting.size === 0) worker.unref();
  });
  let failure = 'The thread that sends the requests stopped early.';
  worker.on('error', ({ message }: Error) => (failure += ` ${message}`));
  worker.once('exit', () => {
    thread = undefined;
    waiting.forEach((resolve) => resolve({ failure }));
  });
  undoAfterFile(() => {
    waiting.clear();
    void worker.terminate();
  });
  return { worker, waiting };
}

const FORWARD_TIMEOUT = 60_000;

export const forwardToNetwork: Forward = async ({ url, method, headers, body }) => {
  // A copy, as a small Buffer is a view of a pool that would be sent whole.
  const bytes = body.length > 0 ? new Uint8Array(body) : undefined;
  const reply = await sendToNetwork({
    url: url.href,
    method,
    headers,
    body: bytes,
    followRedirects: true,
    timeout: FORWARD_TIMEOUT,
    called: 'real service',
  });
  if ('failure' in reply) throw new Error(reply.failure);
  const { status, cookies, text } = reply;
  return {
    status,
    headers: { ...reply.headers, ...(cookies.length > 0 && { 'set-cookie': cookies }) },
    text,
  };
};
