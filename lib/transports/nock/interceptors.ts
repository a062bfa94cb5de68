// nock and msw both stand on @mswjs/interceptors, which keeps its running instances on the global object.
import { outerGlobal } from '../../platform/node-sandbox';

interface Emitter {
  listenerCount(type: string): number;
}

const slots = ['fetch', 'xhr', 'client-request'].map((it) => Symbol.for(`${it}-interceptor`));
const globals = [...new Set([globalThis, outerGlobal])];

function emitters(): Emitter[] {
  return globals
    .flatMap((global) => slots.map((slot) => Reflect.get(global, slot) as unknown))
    .flatMap((it) => (it as { emitter?: Emitter } | undefined)?.emitter ?? []);
}

/** Of the two, only msw listens for responses. */
export const mswListens = (): boolean => emitters().some((it) => it.listenerCount('response') > 0);
