// In workspaces, querymock may be hoisted above a test that has an Apollo or a React of its own.
import { createRequire } from 'node:module';
import { type Build, fileOf, testingEntry } from '../apollo/adapter';
import type { Installed, Manifest } from '../apollo/installed';
import { harmlessly } from '../messages/harmlessly';
import { runningTest } from '../platform/running-test';
import { core } from './node-apollo-lazy';

export const APOLLO = '@apollo/client';

const refusal = (problem: string) => core.load().usageError('querymock/apollo', problem);
const withSlashes = (file: string) => file.replaceAll('\\', '/');

/** The folder that we are installed in. pnpm and Yarn PnP give each workspace its own copy of us. */
const project = /^(.*\/)node_modules\/querymock\/dist$/.exec(withSlashes(__dirname))?.[1];

function isInProject(file: string | undefined): file is string {
  const name = withSlashes(file ?? '');
  return !!project && name.startsWith(project) && !name.includes('node_modules/', project.length);
}

const testFile = () => project && (runningTest()?.file ?? core.load().callingFile());

const manifestOf = (name: string, from: string) =>
  harmlessly(() => createRequire(from).resolve(`${name}/package.json`));

export function versionAt(name: string, from: string): string | undefined {
  const file = manifestOf(name, from);
  return file && (require(file) as Manifest).version;
}

/** The file that packages are looked up from. An ES module is not told which file imports it. */
export function startingFile(): string {
  const file = [testFile(), process.argv[1], `${process.cwd()}/package.json`].find(isInProject);
  return file && manifestOf(APOLLO, file) ? file : __filename;
}

export type Located = ReturnType<typeof locate>;

export function locate(from: string) {
  const file = manifestOf(APOLLO, from);
  if (!file) throw refusal(`it needs Apollo. ${core.load().installAdvice(APOLLO)}`);
  const manifest = require(file) as Manifest;
  const { version } = manifest;
  const root = file.slice(0, -'package.json'.length);
  const hasReact = !!harmlessly(() => createRequire(from).resolve('react'));

  function pathOf(entry: string, build: Build = 'default'): string {
    const path = root + fileOf(manifest, entry, build).slice('./'.length);
    if (harmlessly(() => require.resolve(path))) return path;
    const advice = `Update querymock, or install an earlier ${APOLLO}.`;
    throw refusal(`${APOLLO} ${version} has no module "${entry}". ${advice}`);
  }
  const testingPath = (build?: Build) => pathOf(testingEntry(manifest, hasReact), build);
  return { version, root, hasReact, pathOf, testingPath };
}

/** One process may run the tests of several workspaces, but it loads Apollo for us only once. */
export function callerCheck(from: string): Installed['checkCaller'] {
  const checked = new Set<string>();
  return (name) => {
    const file = testFile();
    if (file === from || !isInProject(file) || checked.has(name + file)) return;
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
