// Knows, anywhere in the code that serves a request, which test sent it.
import { AsyncLocalStorage } from 'node:async_hooks';
import type { EventEmitter } from 'node:events';
import http, { type IncomingMessage, type ServerResponse } from 'node:http';
import https from 'node:https';
import net from 'node:net';
import { patch } from '../patches';
import { servesUrl } from '../route';
import {
  isForwardedFromAfar,
  isLoopbackAddress,
  type Marker,
  MARKER_HEADER,
  PROBE,
  readMarkers,
} from './marker';

/** A request from a test's page. */
export interface Visit {
  header: string;
  /** The test that mocks this URL. */
  markerFor(url: URL, isSocket: boolean): Marker | undefined;
  /** Whether the URL leads back to this server, as when a page calls its own API route. */
  isOwn(url: URL): boolean;
}

const visits = new AsyncLocalStorage<Visit | undefined>();

export const currentVisit = (): Visit | undefined => visits.getStore();

const arrivals = new Set<unknown>(['request', 'checkContinue', 'checkExpectation']);

const seen = new WeakSet<object>();

export function watchVisits(onVisit: () => void): void {
  function apply(emit: EventEmitter['emit'], server: unknown, args: unknown[]): unknown {
    const [event, request, response] = args as [string, Partial<IncomingMessage>?, ServerResponse?];
    const passOn = (): unknown => Reflect.apply(emit, server, args);
    if (!arrivals.has(event) || !request?.rawHeaders || !response || seen.has(request))
      return passOn();
    seen.add(request);
    return receive(request as IncomingMessage, response, passOn, onVisit);
  }
  // net's is for node:http2. The others inherit it too, unless a tracer has given them their own.
  for (const { Server } of [http, https, net]) {
    patch<EventEmitter, 'emit'>(Server.prototype, 'emit', (emit) => new Proxy(emit, { apply }));
  }
}

function receive(
  request: IncomingMessage,
  response: ServerResponse,
  passOn: () => unknown,
  onVisit: () => void,
): unknown {
  const header = takeMarkerHeader(request);
  const isTrusted = header !== undefined && isFromThisMachine(request);
  if (isTrusted && header === PROBE) {
    response.writeHead(204, { [MARKER_HEADER]: PROBE }).end();
    return true;
  }
  const visit = isTrusted ? toVisit(header, request) : undefined;
  // A server that was started during a visit would pass that visit on to all of its requests.
  if (!visit && !currentVisit()) return passOn();
  if (visit) onVisit();
  for (const stream of [request, response]) keepEventsIn(visit, stream);
  return visits.run(visit, passOn);
}

/** The app never sees it, so it can neither log it nor pass it on. */
function takeMarkerHeader(incoming: IncomingMessage): string | undefined {
  const { headers, rawHeaders } = incoming;
  const header = headers[MARKER_HEADER];
  if (header === undefined) return undefined;
  // Node makes both on first use, and expects `rawHeaders` to have kept its length until then.
  for (const parsed of [headers, incoming.headersDistinct])
    Reflect.deleteProperty(Object(parsed) as object, MARKER_HEADER);
  for (let index = rawHeaders.length - 2; index >= 0; index -= 2) {
    if (rawHeaders[index]?.toLowerCase() === MARKER_HEADER) rawHeaders.splice(index, 2);
  }
  return String(header);
}

const isFromThisMachine = ({ socket, headers }: IncomingMessage) =>
  isLoopbackAddress(socket.remoteAddress) && !isForwardedFromAfar(headers['x-forwarded-for']);

function toVisit(header: string, { headers, socket }: IncomingMessage): Visit | undefined {
  const markers = readMarkers(header);
  if (markers.length === 0) return undefined;
  const ownNames = ['localhost', '127.0.0.1', '[::1]', '0.0.0.0', '[::]'];
  const ownHosts = [headers.host, ...ownNames.map((name) => `${name}:${String(socket.localPort)}`)];
  return {
    header,
    markerFor: (url, isSocket) =>
      markers.find(({ addresses }) =>
        addresses.some((it) => (isSocket || !it.socketsOnly) && servesUrl(it, url)),
      ),
    isOwn: (url) => ownHosts.includes(url.host),
  };
}

/** Events such as a body's `end` come from the connection, which belongs to no one request. */
function keepEventsIn(visit: Visit | undefined, stream: EventEmitter): void {
  const emit = stream.emit.bind(stream);
  stream.emit = (...args) => visits.run(visit, emit, ...args);
}
