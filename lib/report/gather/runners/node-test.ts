// Each test and hook of node:test is an AsyncResource, in whose scope its function is called.
import { AsyncResource, createHook, executionAsyncResource } from 'node:async_hooks';
import type { Result } from '../../journal';
import { type Progress, type Running, WHICH_RAN } from './runner';
import { isRunnersScript } from './script';

interface Test {
  name: string;
  parent: Test | null;
  subtests: Test[];
  loc?: { file: string };
  endTime: unknown;
  passed?: boolean;
  skipped?: boolean;
  filtered?: boolean;
  hookType?: string;
  reportedType?: string;
  getRunArgs(): { ctx: { name: string; fullName?: string } };
}

const OWNER = Symbol('test');
type Resource = { [OWNER]?: Test };

const isTest = (resource: object): resource is Test =>
  resource instanceof AsyncResource && 'subtests' in resource && 'getRunArgs' in resource;

const titleOf = ({ name, parent }: Test): string =>
  parent?.parent ? `${titleOf(parent)} > ${name}` : name;

const rootOf = (test: Test): Test => (test.parent ? rootOf(test.parent) : test);
const isLeftOut = ({ skipped, filtered }: Test) => !!skipped || !!filtered;
const hasPassed = (test: Test): boolean =>
  !isLeftOut(test) && !!test.passed && test.subtests.every(hasPassed);

/** Those of the innermost tests, since a failure there fails the tests around it too. */
function resultsOf(test: Test): Result[] {
  if (isLeftOut(test)) return [];
  const inner = test.subtests.flatMap(resultsOf);
  const isExplained = test.reportedType === 'suite' || inner.some(([, passed]) => !passed);
  return isExplained ? inner : [...inner, [titleOf(test), !!test.passed]];
}

/** Also for a script that runs under no runner. */
export function nodeTest(progress: Progress): Running {
  const script = process.argv[1];
  // If so, it is the test file, even where a helper defines the tests.
  const hasOneFile = !!process.env.NODE_TEST_CONTEXT;
  const fileOf = (test?: Test) => (hasOneFile ? undefined : test?.loc?.file) ?? script;

  let latest: Test | undefined;
  /** The first test that was seen, which leads to all the others. */
  let first: Test | undefined;
  function owner(): Test | undefined {
    const resource: Resource = executionAsyncResource();
    if (!isTest(resource)) return resource[OWNER];
    if (!first && resource.parent && !resource.hookType)
      progress.began(fileOf((first = resource)) ?? '');
    return (latest = resource);
  }
  const hook = createHook({
    init: (_id, _type, _trigger, resource: Resource) => void (resource[OWNER] = owner()),
  });

  // node:test has such a hook of its own, but any other script would be slowed by ours.
  const { moduleLoadList = [] } = process as { moduleLoadList?: string[] };
  let isOn = false;
  let checked = 0;
  function start(): void {
    if (moduleLoadList.includes('NativeModule test', checked)) isOn = !!hook.enable();
    checked = moduleLoadList.length;
  }
  // The test file may import it after us.
  process.nextTick(start);

  let hasRunOut = false;
  process.once('beforeExit', () => (hasRunOut = true));
  process.once('exit', () => {
    if (first) endFiles(first, fileOf, progress);
    else if (script && hasRunOut && !isOn && !isRunnersScript(script)) progress.ended(script, true);
  });

  return () => {
    if (!isOn) start();
    const own = owner();
    // What a hook, a group or an ended test began, such as a server, works for the running test.
    const isRunning = own?.endTime === null && !own.hookType && own.reportedType !== 'suite';
    const test = isRunning ? own : latest;
    return { file: fileOf(test), title: test ? titleFor(test) : '' };
  };
}

function endFiles(first: Test, fileOf: (test: Test) => string | undefined, progress: Progress) {
  const tests = rootOf(first).subtests;
  if (!('passed' in first && 'skipped' in first)) progress.cannotTell(WHICH_RAN);
  // Something has called `process.exit`.
  else if (tests.some((it) => it.endTime === null && !isLeftOut(it))) return;

  const options = [...process.execArgv, process.env.NODE_OPTIONS].join(' ');
  // What these leave out may not show among the tests.
  const isFiltered = /--test-(name-pattern|skip-pattern|only|rerun)/.test(options);
  for (const file of new Set([first, ...tests].map(fileOf))) {
    // Any other is a helper, which other test files may use too.
    const isTestFile = file === process.argv[1] || process.execArgv.includes('--test');
    const own = tests.filter((it) => fileOf(it) === file);
    progress.results(file ?? '', () => own.flatMap(resultsOf));
    progress.ended(file ?? '', isTestFile && !isFiltered && own.every(hasPassed));
  }
}

function titleFor(test: Test): string {
  if (!test.hookType) return test.parent && test.reportedType !== 'suite' ? titleOf(test) : '';
  if (!test.hookType.endsWith('Each')) return '';
  const { fullName, name } = test.getRunArgs().ctx;
  return fullName ?? name;
}
