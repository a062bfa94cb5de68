// Left alone, nock and msw both hear every request, and the first to start refuses the other's.
// On a mocked origin, what is ours goes to nock alone, and the rest to msw before it is refused.
import { noteUnmocked } from '../../../explain/unmocked-requests';
import { undoAfterFile } from '../../../platform/node-sandbox';
import { noMatch } from '../../route';
import { loaded } from '../load';
import { routesBehindNock, takerOf } from '../router';
import {
  type Emitter,
  hasMsw,
  hasNock,
  isNocks,
  type Listener,
  listenersOf,
  type RequestEvent,
  type Running,
  running,
  slots,
  xhrSlot,
} from './interceptors';
import { keepForBoth } from './lifetime';

const arbitrated = new WeakSet<Emitter>();

/** Takes charge of the interceptors that run now, and of those that msw starts later. */
export function watchMsw(): void {
  running(() => slots).forEach(takeCharge);
  // msw starts on the global object of the test file.
  for (const slot of slots.filter((it) => !(it in globalThis))) {
    Object.defineProperty(globalThis, slot, {
      configurable: true,
      set(value: unknown) {
        Object.defineProperty(globalThis, slot, { value, configurable: true, writable: true });
        running(() => [slot]).forEach(takeCharge);
      },
    });
  }
}

/** How msw is running: on nock's interceptors, on others above the socket, or at the socket. */
export function mswNow(): 'shared' | 'apart' | 'at the socket' | undefined {
  const found = running().filter(({ interceptor }) => hasMsw(interceptor.emitter));
  found.forEach(takeCharge);
  if (found.some(({ interceptor }) => hasNock(interceptor.emitter))) return 'shared';
  return found[0] && (found[0].place ? 'apart' : 'at the socket');
}

function takeCharge({ interceptor, place }: Running): void {
  keepForBoth({ interceptor, place });
  const { emitter } = interceptor;
  if (arbitrated.has(emitter)) return;
  arbitrated.add(emitter);
  // What msw's fetch passes on meets us again, and so does all of it with nock 15.
  const isLast = loaded?.major === 14 && !place?.slot.description?.startsWith('fetch');

  const { emitAsPromise } = Object.getPrototypeOf(emitter) as Emitter;
  undoAfterFile(() =>
    Reflect.deleteProperty(emitter, emitAsPromise ? 'emitAsPromise' : 'listeners'),
  );
  if (emitAsPromise) {
    emitter.emitAsPromise = (event) =>
      (event.type === 'request' ? arbitrate(emitter, event, isLast) : undefined) ??
      emitAsPromise.call(emitter, event);
    return;
  }
  const isAboveLane = place?.slot === xhrSlot && passesXhrOn;
  const arbiter: Listener = (event) => {
    const { url, method } = event.request;
    if (isAboveLane && routesBehindNock(new URL(url), method)) return undefined;
    return arbitrate(emitter, event, isLast) ?? inTurn(listenersOf(emitter, 'request'), event);
  };
  emitter.listeners = (type) => {
    if (type !== 'request') return listenersOf(emitter, type);
    if (isUnheard) return [];
    return isAboveLane || hasMsw(emitter) ? [arbiter] : listenersOf(emitter, type);
  };
}

let isUnheard = false;

/** The fetch of nock 14 or of msw 2 passes on what this sends. It asks its listeners at once. */
export function unheard<T>(send: () => T): T {
  isUnheard = true;
  try {
    return send();
  } finally {
    isUnheard = false;
  }
}

/** nock 14's own XHR knows nothing of jsdom's cookies, so what is ours passes it, on to the lane. */
export const passesXhrOn =
  loaded?.major === 14 &&
  Reflect.get(globalThis, xhrSlot) !== undefined &&
  String((globalThis as { navigator?: { userAgent?: string } }).navigator?.userAgent).includes(
    'jsdom',
  );

async function inTurn(listeners: readonly Listener[], event: RequestEvent): Promise<void> {
  for (const listener of listeners) await listener(event);
}

/** Nothing if the listeners are to hear it as usual. */
function arbitrate(
  emitter: Emitter,
  event: RequestEvent,
  isLast: boolean,
): Promise<void> | undefined {
  const { request, controller } = event;
  if (!controller || !hasMsw(emitter)) return undefined;
  const url = new URL(request.url);
  const { method } = request;
  const taker = takerOf(url, method);
  const listeners = listenersOf(emitter, 'request');
  const nocks = listeners.filter(isNocks);
  if (nocks.length === 0 && hasNock(emitter)) return undefined;
  if (taker === 'a route') return inTurn(nocks, event);
  if (taker !== 'nobody') return undefined;

  let isAnswered = false;
  for (const name of ['respondWith', 'errorWith'] as const) {
    const answer = controller[name].bind(controller);
    controller[name] = (outcome) => {
      isAnswered = true;
      return answer(outcome);
    };
  }
  const others = listeners.filter((it) => !nocks.includes(it));
  return inTurn(others, event).then(() => {
    if (isAnswered) return undefined;
    if (nocks.length > 0 || !isLast) return inTurn(nocks, event);
    noteUnmocked({ method, url, body: '' });
    controller.errorWith(noMatch(method, url));
    return undefined;
  });
}
