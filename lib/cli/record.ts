import '../contracts/recordings/node';
import type { Endpoint } from '../protocol/endpoint';
import type { Forward, PlainRequest } from '../protocol/http';
import { QueryMock } from '../query-mock';
import { forwardToNetwork } from '../transports/network/send';
import { startServer } from '../transports/server';
import { isLoopback } from '../transports/server/guard';
import type { ListenOptions } from '../transports/server/options';
import { logOperations } from './log';
import { CommandError, sayAndWait } from './terminal';

/** Stands in for one URL until Ctrl-C, and records what passes. */
export async function record(target: URL, file: string, listen: ListenOptions): Promise<void> {
  if (isLoopback(target.hostname) && Number(target.port) === listen.port && listen.port !== 0) {
    throw new CommandError(
      `The service is on port ${listen.port} itself. Choose another with --port.`,
    );
  }
  const queryMock = new QueryMock({ limits: { recordedCalls: 1 } });
  queryMock.useRecording(file, { mode: 'all' });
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

/** A browser would refuse a cookie for the service's domain from us. */
const forward: Forward = async (request) => {
  const reply = await forwardToNetwork(request);
  const cookies = reply.headers['set-cookie'];
  if (cookies)
    reply.headers['set-cookie'] = [cookies].flat().map((it) => it.replace(/;\s*domain=[^;]*/i, ''));
  return reply;
};
