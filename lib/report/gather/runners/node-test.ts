// Each test and hook of node:test is an AsyncResource, in whose scope its function is called.
import { AsyncResource, createHook, executionAsyncResource } from 'node:async_hooks';
import type { Running } from './runner';

interface Test {
  name: string;
  parent: Test | null;
  loc?: { file: string };
  endTime: unknown;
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

export function nodeTest(): Running {
  let latest: Test | undefined;
  function owner(): Test | undefined {
    const resource: Resource = executionAsyncResource();
    return isTest(resource) ? (latest = resource) : resource[OWNER];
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

  const script = process.argv[1];
  // If so, it is the test file, even where a helper defines the tests.
  const hasOneFile = !!process.env.NODE_TEST_CONTEXT;
  const options = [...process.execArgv, process.env.NODE_OPTIONS].join(' ');
  const isFiltered = /--test-(name-pattern|skip-pattern|only)/.test(options);

  return () => {
    if (!isOn) start();
    const own = owner();
    // What a hook, a group or an ended test began, such as a server, works for the running test.
    const isRunning = own?.endTime === null && !own.hookType && own.reportedType !== 'suite';
    const test = isRunning ? own : latest;
    const file = (hasOneFile ? undefined : test?.loc?.file) ?? script;
    return { file, title: test ? titleFor(test) : '', isFiltered };
  };
}

function titleFor(test: Test): string {
  if (!test.hookType) return test.parent && test.reportedType !== 'suite' ? titleOf(test) : '';
  if (!test.hookType.endsWith('Each')) return '';
  const { fullName, name } = test.getRunArgs().ctx;
  return fullName ?? name;
}
