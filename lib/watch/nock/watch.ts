// Follows the events of all of nock's scopes, and of its emitter.
import type { EventEmitter } from 'node:events';
import type { ClientRequest } from 'node:http';
import { callSiteIn } from '../../messages/call-site';
import { captureStack } from '../../messages/capture-stack';
import { harmlessly } from '../../messages/harmlessly';
import { messageOf } from '../../messages/show';
import { platform } from '../../platform';
import { versionOf } from '../../platform/node-packages';
import { undoAfterFile } from '../../platform/node-sandbox';
import { flattenHeaders, type PlainRequest } from '../../protocol/plain-http/messages';
import { Lifetime } from '../../timing/lifetime';
import { isRequest14, urlOf } from '../../transports/nock/nock14';
import { isOffer } from '../../transports/nock/offer';
import { isOurKey } from '../../transports/nock/origin-scope';
import { installed } from '../../transports/node/install';
import { patch } from '../../transports/patches';
import { readHeaders } from '../../transports/web/request';
import { isArray } from '../../values/kinds';
import { resolveUrl } from '../../values/url';
import { Exchange } from '../exchange';
import { readRequestCopy } from '../read-body';
import { mayBeGraphQL } from '../read-operations';
import { responderOf, testsPlace } from '../responder';
import { type Later, toLater } from '../steps';
import { noteWatchedRequest } from '../under-way';
import type { Owner, Watcher } from '../watcher';
import type * as explaining from './explain';
import { type Declared, type Interceptor, isDelayed, tapReply } from './interceptor';

interface Scope {
  emit: (this: Scope, name: string, ...args: unknown[]) => boolean;
  intercept: (this: Scope, path: unknown, method: string, ...rest: unknown[]) => Interceptor;
}

export interface Nock {
  (origin: string): Scope;
  emitter: EventEmitter;
}

/** nock keeps no list of those that are used up, so the latest are kept to explain a miss. */
const MOST_DECLARED = 500;

/** nock 14 has a ClientRequest, and nock 15 a Request. */
const isRequest = (sent: object): sent is Request => 'clone' in sent;

/** Nothing for REST that shows by its head. nock gives a body that is not text in hex. */
function plainRequestOf(sent: object, text = ''): PlainRequest | undefined {
  const from = isRequest(sent)
    ? { url: resolveUrl(sent.url) as URL, headers: readHeaders(sent.headers) }
    : isRequest14(sent) && { url: urlOf(sent), headers: flattenHeaders(sent.getHeaders()) };
  if (!from) throw new TypeError('its requests have changed');
  const { method } = sent as Request;
  if (!mayBeGraphQL(method, from.url.href, from.headers['content-type'])) return undefined;
  const body = Buffer.from(text, /^[\da-f]+$/.test(text) ? 'hex' : 'utf8');
  return { ...from, method, body, decompressed: isRequest(sent), client: new Lifetime() };
}

export function watchNock(nock: Nock, owner: Owner): Watcher {
  const interception = installed();
  const declared = new Map<Interceptor, Declared>();
  const exchanges = new WeakMap<object, Exchange>();
  let isOn = true;

  /** The request goes on as it would have, but what was not followed is said. */
  function guarded<T>(work: () => T): T | undefined {
    return harmlessly(
      () => (isOn ? work() : undefined),
      (error) => {
        const advice = 'Update querymock, or install an earlier nock.';
        const message = `querymock cannot watch nock ${versionOf('nock') ?? ''}: ${messageOf(error)}. ${advice}`;
        owner.state().reportUnseen(message);
      },
    );
  }

  function onRequest(sent: object, interceptor: Interceptor, text: string): void {
    if (isOurKey(interceptor._key ?? '')) return;
    const request = plainRequestOf(sent, text);
    if (!request) return;
    const state = owner.state();
    const exchange = new Exchange(state, toLater(request));
    const known = declared.get(interceptor);
    exchange.takenBy((pending) => {
      if (known && known.answered?.state !== state) known.answered = { state, names: new Set() };
      known?.answered?.names.add(pending.operation.name);
      return responderOf(interceptor, 'nock interceptor', pending, known?.site ?? testsPlace);
    });
    if (exchange.isRest) return;
    exchanges.set(sent, exchange);
    const isShown = tapReply(interceptor, isRequest(sent) ? 1 : 2, (reply) => {
      if (reply) exchange.replied(reply.status, toLater(reply.body), reply.encoding);
      // `replied` waits for the body's last timer, which a test's clean-up may abort.
      if (!reply || !isDelayed(interceptor)) exchange.end();
    });
    if (!isShown) throw new TypeError('its interceptors do not show their replies');
  }

  /** Resolves when the miss is noted. nock 14 decides on `sent` only after its event. */
  function unanswered(read: Later<PlainRequest | undefined>, sent?: ClientRequest) {
    const exchange = new Exchange(owner.state(), read);
    if (sent) exchange.step(() => Promise.resolve());
    exchange.missed(
      (pending) =>
        (require('./explain') as typeof explaining).explainNoMatch([...declared.values()], pending),
      () => !!sent && !sent.destroyed,
    );
    exchange.step(noteWatchedRequest());
    return new Promise<void>((resolve) => exchange.step(resolve));
  }

  /** With a body or the interceptors' reasons only if the origin has interceptors, or has had. */
  function onNoMatch(sent: object, reasons: unknown, text: unknown): void {
    if (isArray(reasons) && isRequest(sent)) {
      const letsThrough = (it: unknown) => (it as Declared).interceptor.options?.allowUnmocked;
      if (!reasons.some(letsThrough)) void onBlocked(sent, true);
    } else if (typeof text === 'string') {
      const request = plainRequestOf(sent, text);
      if (request && isTheirs(request.url))
        void unanswered(toLater(request), sent as ClientRequest);
    }
  }

  function onBlocked(request: Request, decompressed = false): Promise<void> | undefined {
    const url = resolveUrl(request.url) as URL;
    const type = request.headers.get('content-type') ?? '';
    if (!mayBeGraphQL(request.method, request.url, type) || !isTheirs(url)) return undefined;
    const { bodyBytes } = owner.state().settings.limits;
    const noted = unanswered(readRequestCopy(request, url, bodyBytes, decompressed));
    // The error waits for the body, unless that is still being written.
    return Promise.race([noted, platform.nextTask()]);
  }

  const isTheirs = (url: URL) => !isOffer(url.pathname) && !owner.intercepts(url);

  // nock's events are on each scope, and nothing lists the scopes.
  const prototype = Object.getPrototypeOf(nock('http://localhost')) as Scope;
  const undos = [
    patch(
      prototype,
      'emit',
      (emit) =>
        function (name, ...args) {
          const result = emit.call(this, name, ...args);
          if (name === 'request')
            guarded(() => onRequest(...(args as Parameters<typeof onRequest>)));
          if (name === 'replied') exchanges.get(args[0] as object)?.end();
          return result;
        },
    ),
    patch(
      prototype,
      'intercept',
      (intercept) =>
        function noting(path, method, ...rest) {
          const interceptor = intercept.call(this, path, method, ...rest);
          if (!isOn || !/^(post|get)$/i.test(method) || isOurKey(interceptor._key ?? ''))
            return interceptor;
          if (declared.size >= MOST_DECLARED)
            declared.delete(declared.keys().next().value as Interceptor);
          const site = callSiteIn(captureStack(noting));
          declared.set(interceptor, { interceptor, site, body: rest[0] });
          return interceptor;
        },
    ),
    interception.onBlocked((request) => guarded(() => onBlocked(request))),
  ];

  const listener = (...args: Parameters<typeof onNoMatch>) => guarded(() => onNoMatch(...args));
  function refresh(): void {
    if (!nock.emitter.listeners('no match').includes(listener))
      nock.emitter.on('no match', listener);
  }
  function stop(): void {
    isOn = false;
    nock.emitter.off('no match', listener);
    declared.clear();
    for (const undo of undos) undo();
  }
  refresh();
  // Under Jest, nock may outlive the test file.
  undoAfterFile(stop);
  return { refresh, stop };
}
