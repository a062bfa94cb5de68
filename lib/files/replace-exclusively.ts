// Replaces a file whole, one process at a time, and survives a kill at any point.
//
// The lock is a folder beside the file that holds its owner's draft. A folder can only be renamed
// over an empty one, which takes the lock; renaming the draft over the file publishes and unlocks
// in one step. A dead owner's draft is removed by its own name, so two takers cannot collide.
import type { BigIntStats } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { threadId } from 'node:worker_threads';
import { fs } from '../platform/node-fs';
import { messageOf } from '../messages/show';
import { platform } from '../platform';
import { FileError } from './read-text';

/** In turns of a millisecond or more. A writer holds the lock for one synchronous write. */
const PATIENCE = 3000;
let drafts = 0;

const codeOf = (error: unknown) => (error as NodeJS.ErrnoException).code ?? '';

/** `make` runs under the lock, and gives the new content or nothing. Resolves to the new file's stats. */
export async function replaceExclusively(
  file: string,
  make: () => Buffer[] | undefined,
): Promise<BigIntStats | undefined> {
  try {
    // Through a symbolic link, so that the rename replaces the file and not the link.
    const path = fs.existsSync(file) ? fs.realpathSync(file) : file;
    const lock = join(dirname(path), `.${basename(path)}.lock`);
    const waited = new Map<string, number>();
    for (;;) {
      const draft = take(lock);
      const outcome = draft && writeDraft(draft, path, make);
      if (outcome) return outcome.stats;
      removeAbandoned(lock, waited);
      await platform.nextTurn();
    }
  } catch (error) {
    if (!codeOf(error)) throw error;
    throw new FileError(`${file} cannot be written: ${messageOf(error)}.`, { cause: error });
  }
}

interface Draft {
  lock: string;
  name: string;
  descriptor: number;
}

function take(lock: string): Draft | undefined {
  const name = `${process.pid}-${threadId}-${++drafts}`;
  const own = `${lock}-${name}`;
  fs.mkdirSync(own, { recursive: true });
  try {
    fs.writeFileSync(join(own, name), '');
    fs.renameSync(own, lock);
    return { lock, name, descriptor: fs.openSync(join(lock, name), 'r+') };
  } catch (error) {
    fs.rmSync(own, { recursive: true, force: true });
    // Windows says EPERM for a folder that exists.
    if (['ENOTEMPTY', 'EEXIST'].includes(codeOf(error))) return undefined;
    if (codeOf(error) === 'EPERM' && fs.existsSync(lock)) return undefined;
    throw error;
  }
}

/** Nothing, if the lock was taken away meanwhile. */
function writeDraft(
  { lock, name, descriptor }: Draft,
  path: string,
  make: () => Buffer[] | undefined,
) {
  const draft = join(lock, name);
  try {
    const pieces = make();
    if (!pieces) return { stats: undefined };
    const mode = fs.statSync(path, { throwIfNoEntry: false })?.mode;
    if (mode !== undefined) fs.fchmodSync(descriptor, mode);
    const size = pieces.reduce((sum, { length }) => sum + length, 0);
    if (fs.writevSync(descriptor, pieces) < size)
      throw new FileError(`${path} cannot be written: the disk is full.`);
    const stats = fs.fstatSync(descriptor, { bigint: true });
    if (!fs.existsSync(draft)) return undefined;
    fs.renameSync(draft, path);
    return { stats };
  } finally {
    fs.closeSync(descriptor);
    release(lock, name);
  }
}

function release(lock: string, name: string): void {
  fs.rmSync(join(lock, name), { force: true });
  try {
    fs.rmdirSync(lock);
  } catch {
    // The next writer has it already.
  }
}

function removeAbandoned(lock: string, waited: Map<string, number>): void {
  let names: string[] = [];
  try {
    names = fs.readdirSync(lock);
  } catch (error) {
    if (codeOf(error) !== 'ENOENT') throw error;
  }
  for (const name of names.length > 0 ? names : ['none']) {
    const turns = waited.get(name) ?? 0;
    waited.set(name, turns + 1);
    if (turns > PATIENCE || !isAlive(Number.parseInt(name))) release(lock, name);
  }
}

function isAlive(pid: number): boolean {
  try {
    return pid > 0 && process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === 'EPERM';
  }
}
