// What nock changes when it is switched on.
import http from 'node:http';
import https from 'node:https';

export const senders = Object.entries({ http, https }).flatMap(([scheme, module]) =>
  (['request', 'get'] as const).map((name) => ({ scheme, module: module as typeof http, name })),
);

/** For each function that nock put in place, the one that it replaced. */
export const beneathNock = new WeakMap<object, typeof http.request>();

/** Runs a step that switches nock on, and notes what it did. */
export function activating<T>(step: () => T): T {
  const before = senders.map(({ module, name }) => [module, name, module[name]] as const);
  const result = step();
  for (const [module, name, was] of before) {
    if (module[name] !== was) beneathNock.set(module[name], was);
  }
  return result;
}
