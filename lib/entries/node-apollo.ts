// Finds the test's own Apollo. Its testing module is loaded by path, as the alias leads its name to us.
import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import { runInThisContext } from 'node:vm';
import { standInFor } from '../apollo';
import { fileOf, isVersion3, testingEntry, versionIn } from '../apollo/adapter';
import type { Installed, Manifest } from '../apollo/installed';
import { runningTest } from '../apollo/running-test';
import { harmlessly } from '../messages/harmlessly';
import { importThroughVitest, vitestTest } from '../platform/vitest';
import { FOLDER } from '../report/journal';
import type * as nodeCore from './node-apollo-core';

const APOLLO = '@apollo/client';

const outerGlobal = runInThisContext('globalThis') as typeof globalThis;
let loaded: typeof nodeCore | undefined;
const core = {
  load: () => (loaded ??= require('./node-apollo-core') as typeof nodeCore),
  isReported: !!outerGlobal.process.env[FOLDER],
};

// Jest compiles the main bundle anew for each test file, so files load it only when they need it.
// A process's first file always does, since a project's Babel may take seconds over it, once.
const WAS_LOADED = Symbol.for('querymock.apollo.loaded');
if (core.isReported || !Reflect.has(outerGlobal, WAS_LOADED)) core.load();
Reflect.set(outerGlobal, WAS_LOADED, true);

const withSlashes = (file: string) => file.replaceAll('\\', '/');
const project = /^(.*\/)node_modules\/querymock\/dist$/.exec(withSlashes(__dirname))?.[1];

/** Whether we are hoisted above this file of the user's, which may then have packages of its own. */
function isBelowUs(file: string | undefined): file is string {
  const name = withSlashes(file ?? '');
  return !!project && name.startsWith(project) && !name.includes('node_modules/', project.length);
}

const testFile = () => runningTest().file ?? core.load().callingFile();
const find = (name: string, from: string) =>
  harmlessly(() => createRequire(from).resolve(`${name}/package.json`));

function versionAt(name: string, from: string): string | undefined {
  const file = find(name, from);
  return file && (require(file) as Manifest).version;
}

/** The file that packages are looked up from. An ES module is not told which file imports it. */
function startingFile(): string {
  const files = project ? [testFile(), process.argv[1], `${process.cwd()}/package.json`] : [];
  const file = files.find(isBelowUs);
  return file && find(APOLLO, file) ? file : __filename;
}

function locate(from: string) {
  const file = find(APOLLO, from);
  if (!file) throw refusal(`it needs Apollo. ${core.load().installAdvice(APOLLO)}`);
  const manifest = require(file) as Manifest;
  const root = file.slice(0, -'package.json'.length);
  const hasReact = !!harmlessly(() => createRequire(from).resolve('react'));
  function pathOf(entry: string, build: 'require' | 'default' = 'default'): string {
    const path = root + fileOf(manifest, entry, build).slice('./'.length);
    if (harmlessly(() => require.resolve(path))) return path;
    throw refusal(
      `${APOLLO} ${manifest.version} has no module "${entry}". ` +
        `Update querymock, or install an earlier ${APOLLO}.`,
    );
  }
  return { ...manifest, hasReact, pathOf, testing: testingEntry(manifest, hasReact) };
}

const refusal = (problem: string) => core.load().usageError('querymock/apollo', problem);

/** One process may run the tests of several workspaces, but it loads this module only once. */
function callerCheck(from: string): Installed['checkCaller'] {
  const checked = new Set<string>();
  return (name) => {
    const file = project && testFile();
    if (file === from || !isBelowUs(file) || checked.has(name + file)) return;
    const [ours, theirs] = [from, file].map((it) => versionAt(name, it));
    if (ours && theirs && ours !== theirs) {
      const problem =
        `it has loaded ${name} ${ours}, but ${file} has ${theirs}. ` +
        "Run each workspace's tests apart, from that workspace's folder.";
      if (Number.parseInt(ours) !== Number.parseInt(theirs)) throw refusal(problem);
      core.load().printOnce(`querymock/apollo: ${problem}`);
    }
    checked.add(name + file);
  };
}

/** Apollo's testing module, and what we export in place of its own. */
function exportsOf(from: string, version: string, modules: unknown[]) {
  const [testing, apollo = {}, hooks, React] = modules as (object | undefined)[];
  const react = React && {
    React,
    ApolloProvider: Reflect.get(Object(hooks), 'ApolloProvider') as unknown,
  };
  const installed = { version, testing, core: apollo, react, checkCaller: callerCheck(from) };
  return [testing, standInFor(installed as Installed, core)];
}

export function requireApollo(from = startingFile()): unknown[] {
  const apollo = locate(from);
  const load = createRequire(from);
  if (isVersion3(apollo))
    return exportsOf(from, apollo.version, [load(apollo.pathOf(apollo.testing))]);

  // Of Apollo 4's two builds, the testing module must be in the one that the app gets.
  const build = load.resolve(`${APOLLO}/link`).endsWith('.cjs') ? 'require' : 'default';
  const names = [apollo.pathOf(apollo.testing, build), APOLLO];
  if (apollo.hasReact) names.push(`${APOLLO}/react`, 'react');
  const modules = names.map((name): unknown => load(name));
  return exportsOf(from, apollo.version, modules);
}

/** An app that imports Apollo 4 gets its ES modules, and one that imports Apollo 3 gets CommonJS. */
export async function importApollo(load: (url: string) => Promise<object>): Promise<unknown[]> {
  const from = startingFile();
  const apollo = locate(from);
  const viaVitest = vitestTest(globalThis) && (await importInVitest(from));
  if (viaVitest) return viaVitest;

  if (isVersion3(apollo)) return requireApollo(from);
  const modules: unknown[] = [];
  // They load in turn, since Jest cannot link a module for two imports at once.
  for (const entry of [apollo.testing, '.', ...(apollo.hasReact ? ['./react'] : [])])
    modules.push(await load(pathToFileURL(apollo.pathOf(entry)).href));
  if (apollo.hasReact) modules.push(createRequire(from)('react'));
  return exportsOf(from, apollo.version, modules);
}

/** Vitest may inline Apollo, and Node's copy would then be a second one. */
async function importInVitest(from: string): Promise<unknown[] | undefined> {
  const load = (name: string) => importThroughVitest(globalThis, name, from);
  // Apollo 3's main module needs React, and this one does not.
  const client = await load(`${APOLLO}/core`).catch(() => undefined);
  if (!client) {
    core.load().printOnce(
      `querymock/apollo cannot import Apollo through Vitest ${versionAt('vitest', from) ?? ''}, so ` +
        `Node imports it. If ${APOLLO} is in server.deps.inline, add querymock there.`,
    );
    return undefined;
  }
  // Vite's `dedupe` gives a workspace the root's Apollo.
  const apollo = locate(versionAt(APOLLO, from)?.startsWith(versionIn(client)) ? from : __filename);
  const modules = [await load(apollo.pathOf(apollo.testing)), client];
  if (apollo.hasReact) modules.push(await load(`${APOLLO}/react`), await load('react'));
  return exportsOf(from, apollo.version, modules);
}
