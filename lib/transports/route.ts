import { platform } from '../platform';
import { isPreflight, preflightReply, withCors } from '../protocol/plain-http/cors';
import type { PlainReply, PlainRequest, Respond } from '../protocol/plain-http/messages';
import { noteUnderWay } from '../timing/under-way';
import { matchesText } from '../values/differences';
import { memoize } from '../values/memo';

/** Something that answers requests through nock: a QueryMock, an hnock mock or a contract. */
export interface Route {
  /** As `originKey` spells it, or a pattern for that. */
  origin: string | RegExp;
  path: string | RegExp;
  /** Left out for any method. */
  method?: string;
  /** The highest claim answers, and among equals the first. 0 declines. */
  claim(request: PlainRequest): number;
  answer(request: PlainRequest): Promise<PlainReply>;
  /** Whether it has no uses left, and is to be passed over. */
  spent?: boolean;
  /** A QueryMock's, which `hnock.cleanAll()` leaves and the direct lane serves. */
  isQueryMock?: boolean;
  bodyLimit?: number;
}

/** Who answers when routes overlap. A contract that the request breaks claims less than 1. */
export const claims = { queryMock: 1, hnock: 2, agreeingContract: 3 };

/** With the port always written, as nock has it. A WebSocket's is that of its HTTP twin. */
export const originKey = memoize(({ protocol, hostname, port }: URL): string => {
  const scheme = protocol.replace(/^ws/, 'http');
  return `${scheme}//${hostname}:${port || (scheme === 'https:' ? '443' : '80')}`;
});

/** A pattern may leave the default port out. */
export function servesOrigin({ origin }: Pick<Route, 'origin'>, key: string): boolean {
  if (typeof origin === 'string') return origin === key;
  return [key, key.replace(/^(http:.*):80$|^(https:.*):443$/, '$1$2')].some((it) =>
    matchesText(origin, it),
  );
}

export function servesPath(route: Pick<Route, 'path' | 'spent'>, path: string): boolean {
  return !route.spent && matchesText(route.path, path);
}

export function servesUrl(route: Pick<Route, 'origin' | 'path' | 'spent'>, url: URL): boolean {
  return servesPath(route, url.pathname) && servesOrigin(route, originKey(url));
}

export function servesMethod(route: Route, method: string): boolean {
  return (route.method ?? method) === method;
}

export function dispatch(routes: readonly Route[], request: PlainRequest): Promise<PlainReply> {
  const { method, url } = request;
  const here = routes.filter((route) => servesUrl(route, url));
  if (isPreflight(request) && here.length > 0 && !here.some((route) => route.method === method)) {
    return Promise.resolve(withCors(preflightReply(request), request));
  }

  let best: Route | undefined;
  let highest = 0;
  for (const route of here) {
    const claim = servesMethod(route, method) ? route.claim(request) : 0;
    if (claim <= highest) continue;
    best = route;
    highest = claim;
  }
  if (best) return best.answer(request);
  return Promise.reject(noMatch(method, url));
}

export function noMatch(method: string, url: URL): Error {
  const error = new Error(`Nock: No match for request ${method} ${url.origin}${url.pathname}`);
  return Object.assign(error, { code: 'ERR_NOCK_NO_MATCH' });
}

/** A way to the mocks that passes no other library. */
export interface Lane {
  respond: Respond;
  /** A body is refused past this many bytes, so the rest need not be read. */
  bodyLimit: number;
}

/** As over a network, the caller's code runs on first, and a polling loop lets timers fire. */
export function laneTo(routes: readonly Route[], answer: Respond): Lane {
  async function respond(request: PlainRequest): Promise<PlainReply> {
    const arrived = noteUnderWay(() => platform.nextTurn());
    await platform.nextTask();
    arrived();
    return answer(request);
  }
  return { respond, bodyLimit: Math.max(...routes.map((it) => it.bodyLimit ?? Infinity)) };
}

/** As long as a request takes to get through node:http or nock. */
export const twoTurns = (): Promise<void> => platform.nextTurn().then(platform.nextTurn);
