// Jest compiles what a test file requires anew for each file, and our main bundle is large.
// So `querymock/apollo` loads it only when a link has something to record or to say.
import { outerGlobal } from '../platform/node-sandbox';
import { FOLDER } from '../report/journal';
import type * as nodeCore from './node-apollo-core';

/** Runs `attempt`, unless it has succeeded for an earlier test file of this process. */
export function oncePerProcess(name: string, attempt: () => boolean): boolean {
  const key = Symbol.for(`querymock.apollo ${name}`);
  return Reflect.has(outerGlobal, key) || (attempt() && Reflect.set(outerGlobal, key, true));
}

let loaded: typeof nodeCore | undefined;

export const core = {
  load: () => (loaded ??= require('./node-apollo-core') as typeof nodeCore),
  isReported: !!outerGlobal.process.env[FOLDER],
};

// A project's Babel may take seconds over the bundle, once, and that must not be inside a test.
oncePerProcess('bundle', () => !!core.load());
// The report must see a file run, even if it makes no link.
if (core.isReported) core.load();
