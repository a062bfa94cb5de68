import '../contracts/recordings/node';
import type { Endpoint } from '../protocol/endpoint';
import type { Forward, PlainRequest } from '../protocol/plain-http/messages';
import { QueryMock } from '../query-mock';
import { forwardToNetwork } from '../transports/network/send';
import { startServer } from '../transports/server';
import { isLoopback } from '../transports/server/guard';
import type { ListenOptions } from '../transports/server/options';
import { logOperations } from './log';
import { CommandError, sayAndWait } from './terminal';

/** Stands in for one URL until Ctrl-C, and records what passes. */
export async function record(
  target: URL,
  file: string,
  listen: ListenOptions,
  keep?: string[],
): Promise<void> {
  if (isLoopback(target.hostname) && Number(target.port) === listen.port && listen.port !== 0) {
    throw new CommandError(
      `The service is on port ${listen.port} itself. Choose another with --port.`,
    );
  }
  const queryMock = new QueryMock({ limits: { recordedCalls: 1 } });
  queryMock.useRecording(file, { mode: 'all', keep });
  logOperations(queryMock);

  // Whatever path or Host a request names, it goes to the target and nowhere else.
  const aim = (request: PlainRequest): PlainRequest => {
    const url = new URL(target);
    for (const [name, value] of request.url.searchParams) {
      if (!target.searchParams.has(name)) url.searchParams.append(name, value);
    }
    return { ...request, url, forward };
  };
  const { endpoint: inner } = queryMock;
  const endpoint: Endpoint = {
    ...inner,
    handle: (request) => inner.handle(aim(request)),
    operate: (body, request) => inner.operate(body, aim(request)),
  };

  const server = await startServer(() => endpoint, listen);
  await sayAndWait(`querymock is recording to ${file} at ${server.url}`);
  await server.close();
}

const forward: Forward = async (request) => {
  const reply = await forwardToNetwork(request);
  const cookies = reply.headers['set-cookie'];
  if (cookies) reply.headers['set-cookie'] = [cookies].flat().map(asOurOwn);
  // What a browser answers from its cache would be missing from the next recording.
  reply.headers['cache-control'] = 'no-store';
  return reply;
};

/** A cookie is for the service's domain, path and https, and we have none of those. */
function asOurOwn(cookie: string): string {
  const local = cookie
    .replace(/;\s*domain\s*=[^;]*/gi, '')
    .replace(/;\s*path\s*=[^;]*/gi, '; Path=/');
  // Browsers refuse these without `Secure`, and most take loopback for secure.
  const needsSecure = /^__(host|secure)-|;\s*(samesite\s*=\s*none|partitioned)/i.test(cookie);
  return needsSecure ? local : local.replace(/;\s*secure\s*(?=;|$)/gi, '');
}
