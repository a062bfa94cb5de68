// What a test adds to its page's requests, for the app's server to find the way back to it.
import { headerList } from '../../protocol/plain-http/messages';
import { isArray, isObject, isRegExp } from '../../values/kinds';
import type { Address } from '../address';

/** Holds a marker for each QueryMock, with commas between. The first that fits a call answers it. */
export const MARKER_HEADER = 'x-querymock';

/** In place of a marker, it asks whether `register` is on. The reply then has the same header. */
export const PROBE = 'probe';

/** It has no host, so that it can lead nowhere but to loopback. */
export interface Marker {
  port: number;
  token: string;
  /** The URLs that the test mocks. */
  addresses: readonly Address[];
}

export function writeMarker(marker: Marker): string {
  const json = JSON.stringify(marker, (_, value: unknown) =>
    isRegExp(value) ? [value.source, value.flags] : value,
  );
  return Buffer.from(json).toString('base64url');
}

/** An object stays an object: node:http adds no Host to an array. */
export function withMarker<T extends object>(headers: T | null | undefined, marker: string): T {
  const isList = headers && Symbol.iterator in headers;
  const marked = isList
    ? [...headerList(headers).flat(), MARKER_HEADER, marker]
    : { ...headers, [MARKER_HEADER]: marker };
  return marked as T;
}

/** Anyone may have sent the header, so what is not a marker is left out. */
export function readMarkers(header: string): Marker[] {
  return header.split(',').flatMap((text) => {
    try {
      return toMarker(JSON.parse(Buffer.from(text, 'base64url').toString()));
    } catch {
      return [];
    }
  });
}

function toMarker(value: unknown): Marker[] {
  if (!isObject(value)) return [];
  const { port, token, addresses } = value;
  const isPort = typeof port === 'number' && Number.isInteger(port) && port > 0 && port < 2 ** 16;
  const isToken = typeof token === 'string' && /^[\w-]+$/.test(token);
  if (!isPort || !isToken || !isArray(addresses)) return [];
  return [{ port, token, addresses: addresses.filter(isObject).map(toAddress) }];
}

const toAddress = ({ origin, path, socketsOnly }: Record<string, unknown>): Address => ({
  origin: toPattern(origin),
  path: toPattern(path),
  socketsOnly: socketsOnly === true,
});

const toPattern = (value: unknown) =>
  isArray(value) ? new RegExp(String(value[0]), String(value[1])) : String(value);

export const isLoopbackAddress = (address = ''): boolean =>
  /^((::ffff:)?127(\.\d{1,3}){3}|::1)$/i.test(address);

/** A reverse proxy on the same machine is a loopback peer, whoever it speaks for. */
export const isForwardedFromAfar = (forwardedFor: string | string[] | undefined): boolean =>
  forwardedFor !== undefined &&
  String(forwardedFor)
    .split(',')
    .some((address) => !isLoopbackAddress(address.trim()));
