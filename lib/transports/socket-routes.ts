// Which QueryMock answers a WebSocket. nock knows nothing of these, so they have a table of their own.
import type { Endpoint } from '../protocol/endpoint';
import type { PlainRequest } from '../protocol/http';
import { protocolsOffered } from '../protocol/socket';
import { OLDER_PROTOCOL } from '../protocol/socket-dialects';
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
 * subscriptions-transport-ws reconnects after any close, and would go on knocking at the real URL
 * for good. So for each such socket that `cleanup` closed, one more is taken, and left idle.
 */
const expected: { href: string; endpoint: Endpoint; until: number }[] = [];
const RECONNECTS_WITHIN = 2500;
// Captured, as a test may fake the clock.
const { now } = Date;

export function expectReconnection(handshake: PlainRequest, endpoint: Endpoint): void {
  if (protocolsOffered(handshake).join() !== OLDER_PROTOCOL) return;
  expected.push({ href: handshake.url.href, endpoint, until: now() + RECONNECTS_WITHIN });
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
  const isOlder = protocolsOffered(handshake).join() === OLDER_PROTOCOL;
  const position = isOlder ? expected.findIndex(({ href }) => href === url.href) : -1;
  const [returning] = position < 0 ? [] : expected.splice(position, 1);
  return (claimOn(url) ?? returning)?.endpoint;
}
