// Loads the test's own Apollo. Its testing module is loaded by path, as the alias leads its name to us.
import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import { standInFor } from '../apollo';
import { isVersion3, probe, requiredBuild, versionIn } from '../apollo/adapter';
import type { Installed } from '../apollo/installed';
import { importThroughVitest, vitestTest } from '../platform/vitest';
import { core, oncePerProcess } from './node-apollo-lazy';
import {
  APOLLO,
  callerCheck,
  locate,
  type Located,
  startingFile,
  versionAt,
} from './node-apollo-locate';

/** Apollo's testing module, and what we export in place of its own. */
type Exports = [theirs: object, ours: object];

/** `modules` are the testing module, Apollo's core, its React bindings and React, as far as needed. */
function exportsOf({ version, root }: Located, from: string, modules: unknown[]): Exports {
  const [testing, apollo = {}, bindings, React] = modules as [Installed['testing'], ...unknown[]];
  const { ApolloProvider } = Object(bindings) as { ApolloProvider?: unknown };
  const installed = {
    version,
    isSupported: oncePerProcess(`probe ${root}`, () => probe(testing)),
    testing,
    core: apollo,
    react: React && { React, ApolloProvider },
    checkCaller: callerCheck(from),
  };
  return [testing, standInFor(installed as Installed, core)];
}

export function requireApollo(from = startingFile()): Exports {
  const apollo = locate(from);
  const load = createRequire(from);
  const names = isVersion3(apollo)
    ? [apollo.testingPath()]
    : [apollo.testingPath(requiredBuild(load.resolve)), APOLLO, ...reactModules(apollo)];
  const modules = names.map((name): unknown => load(name));
  return exportsOf(apollo, from, modules);
}

const reactModules = ({ hasReact }: Located) => (hasReact ? [`${APOLLO}/react`, 'react'] : []);

/** An app that imports Apollo 4 gets its ES modules, and one that imports Apollo 3 gets CommonJS. */
export async function importApollo(load: (url: string) => Promise<object>): Promise<Exports> {
  const from = startingFile();
  const apollo = locate(from);
  const inVitest = vitestTest(globalThis) && (await importInVitest(apollo, from));
  if (inVitest) return inVitest;
  if (isVersion3(apollo)) return requireApollo(from);

  const files = [apollo.testingPath(), apollo.pathOf('.'), apollo.pathOf('./react')];
  const modules: unknown[] = [];
  // They load in turn, since Jest cannot link a module for two imports at once.
  for (const file of files.slice(0, apollo.hasReact ? 3 : 2))
    modules.push(await load(pathToFileURL(file).href));
  if (apollo.hasReact) modules.push(createRequire(from)('react'));
  return exportsOf(apollo, from, modules);
}

/** Vitest may inline Apollo, and Node's copy would then be a second one. */
async function importInVitest(nearest: Located, from: string): Promise<Exports | undefined> {
  const load = (name: string) => importThroughVitest(globalThis, name, from);
  // Apollo 3's main module needs React, and this one does not.
  const client = await load(`${APOLLO}/core`).catch(() => undefined);
  if (!client) {
    const warning =
      `querymock/apollo cannot import Apollo through Vitest ${versionAt('vitest', from) ?? ''}, ` +
      `so Node imports it. If ${APOLLO} is in server.deps.inline, add querymock there.`;
    core.load().printOnce(warning);
    return undefined;
  }
  // Vite's `dedupe` gives a workspace the root's Apollo.
  const start = nearest.version.startsWith(versionIn(client)) ? from : __filename;
  const apollo = locate(start);
  // Apollo 3 is as a rule CommonJS, which loads its own parts through Node even when it is inlined.
  const linkOf = (module: unknown) => (module as { ApolloLink: unknown }).ApolloLink;
  if (isVersion3(apollo) && linkOf(client) === linkOf(createRequire(start)(`${APOLLO}/core`)))
    return exportsOf(apollo, from, [createRequire(start)(apollo.testingPath())]);

  const modules = [await load(apollo.testingPath()), client];
  for (const name of reactModules(apollo)) modules.push(await load(name));
  return exportsOf(apollo, from, modules);
}
