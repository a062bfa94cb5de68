import { type Block, circusOf, titleOf } from '../../../platform/jest';
import { onSet } from '../../../platform/on-set';
import { runningTest } from '../../../platform/running-test';
import { type Progress, type Runner, WHICH_RAN } from './runner';

export const jest: Runner = (realm, progress) => {
  if (realm === globalThis) return undefined;
  let isFollowed = false;
  return () => {
    const test = runningTest(realm);
    const file = test?.file;
    if (isFollowed || !file) return test;
    isFollowed = true;
    const circus = circusOf(realm);
    if (!circus) progress.cannotTell(WHICH_RAN);
    else if (circus.hasStarted) follow(file, circus.rootDescribeBlock, progress);
    else onSet(circus, 'hasStarted', () => follow(file, circus.rootDescribeBlock, progress));
    return test;
  };
};

const testsIn = (block: Block): Block[] => block.children?.flatMap(testsIn) ?? [block];

/** A test that is only a title has nothing to leave out. */
const hasPassed = ({ status, errors }: Block) =>
  status === 'todo' || (status === 'done' && errors?.length === 0);

function follow(file: string, root: Block, progress: Progress): void {
  const tests = testsIn(root);
  if (!tests.every((it) => 'status' in it)) return progress.cannotTell(WHICH_RAN);
  const left = new Set(tests.filter(({ status }) => !status));
  function end(): void {
    const ran = tests.filter(({ status }) => status === 'done');
    progress.results(file, () => ran.map((it) => [titleOf(it), hasPassed(it)]));
    progress.ended(file, tests.every(hasPassed));
  }
  progress.began(file);
  if (left.size === 0) end();
  for (const test of left) {
    onSet(test, 'status', () => {
      if (test.status && left.delete(test) && left.size === 0) end();
    });
  }
}
