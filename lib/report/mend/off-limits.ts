// The files that --fix never edits.
import { spawnSync } from 'node:child_process';
import { accessSync, constants, existsSync, mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, isAbsolute, join, relative, sep } from 'node:path';
import { harmlessly } from '../../messages/harmlessly';
import { obtain } from '../../values/memo';
import { isJsonFile, type Module } from '../sources/module';
import { keyOf, type Node } from '../sources/syntax';

const keysOf = (node: Node | null | undefined) =>
  new Map(
    (node?.type === 'ObjectExpression' ? node.properties : []).flatMap((it) =>
      it.type === 'ObjectProperty' ? [[keyOf(it.key), it.value] as const] : [],
    ),
  );

/** Our own recordings and contracts, a HAR, or what nock has recorded. */
function isRecording({ file, root }: Module): boolean {
  if (!isJsonFile(file)) return false;
  const keys = keysOf(root.type === 'ArrayExpression' ? root.elements[0] : root);
  const isExchange =
    keysOf(keys.get('request')).has('url') || (keys.has('scope') && keys.has('path'));
  return (isExchange && keys.has('response')) || keysOf(keys.get('log')).has('entries');
}

function isWritable(file: string): boolean {
  const mode = harmlessly(() => (accessSync(file, constants.W_OK), statSync(file).mode)) ?? 0;
  return (mode & 0o222) !== 0;
}

/** `startedAt` is when the run began that the edits come from. */
function whyByItself(module: Module, root: string, startedAt: number): string | undefined {
  const { file } = module;
  const path = relative(root, file);
  if (path.split(sep)[0] === '..' || isAbsolute(path)) return 'is outside this folder';
  if (path.split(sep).includes('node_modules')) return 'is in node_modules';
  if (/(__snapshots__|-snapshots)[\\/]|\.snap(shot)?\./.test(path)) return 'is a snapshot';
  if (isRecording(module)) return 'is a recording';
  if (!isWritable(file)) return 'is read-only';
  const { mtimeMs } = statSync(file);
  return mtimeMs > startedAt && mtimeMs <= Date.now() + 1
    ? 'changed while the tests ran'
    : undefined;
}

/** Why each of these may not be edited. The reason completes a sentence that starts with its name. */
export function offLimits(modules: Iterable<Module>, root: string, startedAt: number) {
  const reasons = new Map<string, string>();
  const byRepository = new Map<string, string[]>();
  const tops = new Map<string, string | null>();
  const topOf = (folder: string): string | null =>
    obtain(tops, folder, () => {
      if (existsSync(join(folder, '.git'))) return folder;
      return dirname(folder) === folder ? null : topOf(dirname(folder));
    });

  for (const module of modules) {
    const { file } = module;
    const why = whyByItself(module, root, startedAt);
    if (why) reasons.set(file, why);
    else obtain(byRepository, topOf(dirname(file)) ?? root, () => []).push(file);
  }
  for (const [top, files] of byRepository) {
    const ignored = ignoredIn(top, files);
    for (const file of ignored ?? files.filter((it) => hasIgnoreFile(dirname(it), top)))
      reasons.set(
        file,
        ignored ? 'is ignored by git' : 'may be ignored by git, which could not be run',
      );
  }
  return reasons;
}

const hasIgnoreFile = (folder: string, top: string): boolean =>
  existsSync(join(folder, '.gitignore')) || (folder !== top && hasIgnoreFile(dirname(folder), top));

/** Nothing if git cannot say. */
function ignoredIn(top: string, files: readonly string[]): string[] | undefined {
  // In a git hook, these point at the hook's own repository.
  const env = {
    ...process.env,
    GIT_DIR: undefined,
    GIT_WORK_TREE: undefined,
    GIT_INDEX_FILE: undefined,
  };
  const git = (args: string[], input = '') =>
    spawnSync('git', args, { cwd: top, env, input, encoding: 'utf8', maxBuffer: Infinity });
  function ask(...options: string[]): string[] | undefined {
    const input = files.map((file) => `./${relative(top, file)}`).join('\0');
    const { status, stdout } = git([...options, 'check-ignore', '-z', '--stdin'], input);
    if (status !== 0 && status !== 1) return undefined;
    return stdout.split('\0').flatMap((it) => (it ? join(top, it) : []));
  }

  const answer = existsSync(join(top, '.git')) ? ask() : undefined;
  if (answer) return answer;
  // A copy of a project has no repository, but its .gitignore files still hold.
  if (!files.some((file) => hasIgnoreFile(dirname(file), top))) return [];
  const empty = mkdtempSync(join(tmpdir(), 'querymock-git-'));
  try {
    git(['init', '--bare', empty]);
    return ask(`--git-dir=${empty}`, `--work-tree=${top}`);
  } finally {
    rmSync(empty, { recursive: true, force: true });
  }
}
