// Jest compiles what a test file requires anew for each file, and our main bundle is large.
// So `querymock/apollo` loads it only when a link has something to record or to say.
import { harmlessly } from '../messages/harmlessly';
import { isSandboxed, outerGlobal, requireOutside } from '../platform/node-sandbox';
import { FOLDER } from '../report/journal';
import type * as nodeCore from './node-apollo-core';

/** Runs `attempt`, unless it has succeeded for an earlier test file of this process. */
export function oncePerProcess(name: string, attempt: () => boolean): boolean {
  const key = Symbol.for(`querymock.apollo ${name}`);
  return Reflect.has(outerGlobal, key) || (attempt() && Reflect.set(outerGlobal, key, true));
}

let loaded: typeof nodeCore | undefined;

const load = () => (loaded ??= require('./node-apollo-core') as typeof nodeCore);

/** One copy outside the sandbox serves all of a process's files. Node may not find Jest's graphql. */
function loadOutside(): typeof nodeCore {
  const bundle = requireOutside('./bundle.js') as Record<string, () => typeof nodeCore>;
  const outside = bundle['lib/entries/node-apollo-core.ts']?.() as typeof nodeCore;
  outside.gatherFrom(globalThis);
  return outside;
}

// A project's Babel may take seconds over the bundle, once, and that must not be inside a test.
oncePerProcess('bundle', () => !!load());

// Loaded now, since the report must see a file run even if it makes no link.
const forReport = outerGlobal.process.env[FOLDER]
  ? (isSandboxed && harmlessly(loadOutside)) || load()
  : undefined;

export const core = { load, forReport };
