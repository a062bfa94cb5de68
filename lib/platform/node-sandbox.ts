// Jest runs each test file in a context of its own, with a module loader of its own.
import type * as modules from 'node:module';
import { runInThisContext } from 'node:vm';
import { onJestTeardown } from './jest';

/** Node's own global object, which outlives the test file. */
export const outerGlobal = runInThisContext('globalThis') as typeof globalThis;
export const isSandboxed = outerGlobal !== globalThis;

/** The same error, made of another realm's class. */
export function errorIn(realm: typeof globalThis, error: Error): Error {
  const { name, message, stack, cause } = error;
  const Class = name === 'TypeError' ? realm.TypeError : realm.Error;
  return Object.assign(new Class(message, cause ? { cause } : {}), error, { name, stack });
}

/** Loads a package as Node would, once for each process, and past `jest.mock` and fake timers. */
export function requireOutside(name: string): unknown {
  if (!isSandboxed) return require(name);
  const outer = outerGlobal.process as Partial<NodeJS.Process>;
  // eslint-disable-next-line @typescript-eslint/no-deprecated -- the only way before Node 20.16
  const main = outer.mainModule;
  const loader: unknown = outer.getBuiltinModule?.('module') ?? main?.require('module');
  return (loader as typeof modules).createRequire(__filename)(name);
}

/** What the test file that last intercepted has left on objects that all files share. */
interface Leftovers {
  file: object;
  undo: (() => void)[];
}

const LEFTOVERS = Symbol.for('querymock.leftovers');
let earlier = Reflect.get(outerGlobal, LEFTOVERS) as Leftovers | undefined;
const own: Leftovers = earlier?.file === globalThis ? earlier : { file: globalThis, undo: [] };

if (isSandboxed) {
  onJestTeardown(globalThis, () => {
    for (const undo of own.undo.splice(0).reverse()) undo();
  });
}

/**
 * Undoes something when the test file is done, or else when the next one imports us, so that its
 * context can be freed. An `afterAll` would come before the user's own.
 */
export function undoAfterFile(undo: () => void): void {
  if (isSandboxed) own.undo.push(undo);
}

/** Takes the previous file's place. Hands out, once, what is to be undone of it, latest first. */
export function leftByPreviousFile(): (() => void)[] {
  if (isSandboxed) Reflect.set(outerGlobal, LEFTOVERS, own);
  // Nothing of its realm is kept, not even an array, or each file would keep the last one alive.
  const left = earlier && earlier !== own ? [...earlier.undo].reverse() : [];
  earlier = undefined;
  return left;
}
