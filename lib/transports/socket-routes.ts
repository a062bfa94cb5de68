// Which QueryMock answers a WebSocket. nock knows nothing of these, so they have a table of their own.
import { A_SOCKET, noteUnmocked } from '../explain/unmocked-requests';
import type { Endpoint } from '../protocol/endpoint';
import type { PlainRequest } from '../protocol/plain-http/messages';
import { protocolsOffered } from '../protocol/socket/session';
import { socketDialects } from '../protocol/socket/dialects';
import type { Address } from './address';
import { servesUrl } from './route';

interface Claim {
  readonly addresses: readonly Address[];
  readonly endpoint: Endpoint;
}

/** The first answers. */
let claims: readonly Claim[] = [];

export function claimSockets(claim: Claim): void {
  if (claims[0] !== claim) claims = [claim, ...claims.filter((other) => other !== claim)];
}

export function releaseSockets(claim: Claim): void {
  claims = claims.filter((other) => other !== claim);
}

/**
 * A client that comes back after `cleanup` would go on knocking at the real URL. So for each socket
 * that we ended and whose client is bound to return, one more is taken, whether set up or not.
 */
const expected: { key: string; href: string; endpoint: Endpoint; until: number }[] = [];
/** graphql-ws waits up to four seconds before its first retry. */
const RECONNECTS_WITHIN = 5000;
// Captured, as a test may fake the clock.
const { now } = Date;

const keyOf = (handshake: PlainRequest) =>
  `${handshake.url.href} ${protocolsOffered(handshake).join()}`;

export function expectReconnection(handshake: PlainRequest, endpoint: Endpoint): void {
  expected.push({
    key: keyOf(handshake),
    href: handshake.url.href,
    endpoint,
    until: now() + RECONNECTS_WITHIN,
  });
}

const claimOn = (url: URL) =>
  claims.find(({ addresses }) => addresses.some((it) => servesUrl(it, url)));

export const mayTakeSocket = (url: URL): boolean =>
  claimOn(url) !== undefined ||
  expected.some(({ href, until }) => href === url.href && until > now());

/** The endpoint for a socket that is being opened, or nothing if it is not ours. */
export function socketEndpointFor(handshake: PlainRequest): Endpoint | undefined {
  const { url } = handshake;
  while (expected[0] && expected[0].until < now()) expected.shift();
  const position = expected.findIndex(({ key }) => key === keyOf(handshake));
  const [returning] = position < 0 ? [] : expected.splice(position, 1);
  const endpoint = (claimOn(url) ?? returning)?.endpoint;
  if (!endpoint && protocolsOffered(handshake).some((it) => socketDialects.has(it))) {
    noteUnmocked({ method: A_SOCKET, url: new URL(url.href.replace('http', 'ws')), body: '' });
  }
  return endpoint;
}
