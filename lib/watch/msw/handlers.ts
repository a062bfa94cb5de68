// What msw's public API shows of its handlers. msw is optional, so its types are not imported.
import { type Site, spell } from '../../messages/call-site';
import { placeOf } from '../../messages/read-stack';
import type { Responder } from '../../mocks/mock';
import type { PendingOperation } from '../../mocks/pending-operation';
import { matchesText } from '../../values/differences';
import { isRegExp } from '../../values/kinds';
import { responderOf, testsPlace } from '../responder';

export interface Handler {
  isUsed?: boolean;
  /** A handler of WebSockets has none. */
  info?: {
    header: string;
    callFrame?: string;
    operationType?: string;
    operationName?: unknown;
    method?: unknown;
    path?: unknown;
  };
}

export interface MswEvent {
  requestId: string;
  request: Request;
  response: Response;
  /** msw 3 gives it with `request:match`. */
  handler?: Handler;
}

type Listen = (type: string, listener: (event: MswEvent) => void) => unknown;

export interface MswServer {
  events: { on: Listen; removeListener: Listen };
  listHandlers(): readonly Handler[];
}

const frameOf = ({ info }: Handler) => `  at ${info?.callFrame?.replace(/^\s*at /, '') ?? ''}`;

const withFrames = (site: Site, handlers: readonly Handler[]): Site =>
  Object.assign(site, { trace: { stack: handlers.map(frameOf).join('\n') } });

/** msw 3 gives a frame of its own for a GraphQL handler. */
export function siteOf(handler: Handler): string | undefined {
  const place = placeOf(frameOf(handler));
  return place && !place.file.includes('node_modules') ? spell(place) : undefined;
}

/** A function could match anything. */
const couldMatch = (pattern: unknown, text: string) =>
  typeof pattern === 'string' ? pattern === text : !isRegExp(pattern) || matchesText(pattern, text);

/** A path with a wildcard or a parameter could be for any URL. */
function couldBeAt(path: unknown, { pathname }: URL): boolean {
  if (typeof path !== 'string' || /[*(\\]|\/:|^\/.*\/[a-z]?$/.test(path)) return true;
  const own = path.replace(/^\w+:\/\/[^/]*|[?#].*$/g, '').replace(/\/$/, '');
  return pathname.replace(/\/$/, '').endsWith(own);
}

export const isNamedFor = ({ info }: Handler, name = ''): boolean =>
  !!info?.operationType && (info.operationType === 'all' || couldMatch(info.operationName, name));

function couldAnswer(handler: Handler, { operation, request }: PendingOperation): boolean {
  const { info } = handler;
  if (!info?.operationType)
    return !!info && couldMatch(info.method, request.method) && couldBeAt(info.path, request.url);
  const isOfKind = info.operationType === 'all' || info.operationType === operation.kind;
  return isOfKind && isNamedFor(handler, operation.name);
}

const UNKNOWN = {};

/**
 * msw 2 does not say which handler answered, only which have ever run. `unused` are those that had
 * not before the request. Where several remain, the finding says so.
 */
export function responderAmong(
  handlers: readonly Handler[],
  unused: readonly Handler[],
  pending: PendingOperation,
): Responder {
  const ran = handlers.filter((it) => it.isUsed && couldAnswer(it, pending));
  // Those before one that has just run for the first time gave no reply.
  const latest = ran.findLastIndex((it) => unused.includes(it));
  const likely = ran.slice(Math.max(latest, 0));
  const [first = UNKNOWN, ...others] = likely;
  const site = () => {
    const sites = [...new Set(likely.flatMap((it) => siteOf(it) ?? []))];
    if (sites.length <= 1) return sites[0] ?? testsPlace(likely[0]?.info?.header);
    return latest < 0 ? sites.join(' or ') : `${String(sites[0])}, unless that passed it on`;
  };
  // A handler that is not known may be another one each time.
  const owner = first === UNKNOWN ? pending : first;
  return responderOf(
    owner,
    'msw handler',
    pending,
    withFrames(site, likely),
    String(others.length),
  );
}

export const responderFor = (handler: Handler, pending: PendingOperation): Responder =>
  responderOf(
    handler,
    'msw handler',
    pending,
    withFrames(() => siteOf(handler) ?? testsPlace(handler.info?.header), [handler]),
  );
