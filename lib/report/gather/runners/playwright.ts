// A worker gets only some of a file's tests, so each passing test is noted with the file's total.
import { loadedMocha } from './mocha';
import { loaded, type Progress, type Runner, WHICH_RAN } from './runner';

interface TestInfo {
  file: string;
  _requireFile?: string;
  testId: string;
  titlePath: string[];
  status: string;
  expectedStatus: string;
  repeatEachIndex: number;
  project: { name: string };
}

interface Globals {
  currentTestInfo?: () => TestInfo | null;
}

interface Loader {
  /** For a file that the worker has loaded, it gives the tests from before any filter. */
  loadTestFile?: (file: string) => Promise<{ allTests(): unknown[] }>;
}

const titleOf = ({ titlePath }: TestInfo) => titlePath.slice(1).join(' › ');

export const playwright: Runner = (_, progress) => {
  const globals = loaded(/[\\/]playwright[\\/]lib[\\/](common[\\/])?globals\.js$/);
  const { currentTestInfo } = Object(globals) as Globals;
  // A script under another runner may use Playwright's `expect`.
  if (!currentTestInfo || loadedMocha()) return undefined;
  const begin = follow(progress, currentTestInfo);
  return () => {
    const test = currentTestInfo();
    if (!test) return undefined;
    begin();
    return { file: test.file, title: titleOf(test) };
  };
};

function findLoader(): Loader {
  const common = loaded(/[\\/]playwright[\\/]lib[\\/]common[\\/](index|testLoader)\.js$/);
  const { testLoader = common } = Object(common) as { testLoader?: unknown };
  return Object(testLoader) as Loader;
}

/** Listens to what the worker tells the runner. Returns what notes that the running test has begun. */
function follow(progress: Progress, currentTestInfo: () => TestInfo | null): () => void {
  let open: { test: TestInfo; file: string; total?: number } | undefined;
  let loader: Loader | undefined;
  let hasHeard = false;

  function begin(): void {
    const test = currentTestInfo();
    if (!test || open?.test === test) return;
    const own: typeof open = (open = { test, file: test._requireFile ?? test.file });
    if (hasHeard) progress.began(own.file);
    const cannotTell = () => progress.cannotTell(WHICH_RAN);
    const suite = (loader ??= findLoader()).loadTestFile?.(own.file);
    if (!suite) return cannotTell();
    suite.then((it) => (own.total = it.allTests().length)).catch(cannotTell);
  }

  function end(): void {
    if (!open) return;
    const { test, file, total = Infinity } = open;
    const group = `${test.project.name} ${test.repeatEachIndex}`;
    const isCounted = test.status === 'passed' && total < Infinity;
    if (test.status !== 'skipped')
      progress.results(test.file, () => [[titleOf(test), test.status === test.expectedStatus]]);
    progress.ended(file, isCounted && { group, id: test.testId, total });
  }

  const send = process.send?.bind(process) as ((...args: unknown[]) => boolean) | undefined;
  if (!send) return begin;
  process.send = (...args: unknown[]) => {
    const { method } = (Object(args[0]) as { params?: { method?: string } }).params ?? {};
    if (method === 'testBegin') {
      hasHeard = true;
      begin();
    } else if (method === 'testEnd') end();
    return send(...args);
  };
  return begin;
}
