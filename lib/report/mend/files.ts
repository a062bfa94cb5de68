// The files of one round of edits, on disk.
import {
  chmodSync,
  chownSync,
  existsSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { rename } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { createTwoFilesPatch, FILE_HEADERS_ONLY } from 'diff';
import { harmlessly } from '../../messages/harmlessly';
import { messageOf } from '../../messages/show';
import { obtain } from '../../values/memo';
import type { Module } from '../sources/module';
import type { Edit } from './draft';
import { applySplices, type Splice } from './splices';

/** Files that are being renamed into place, which waits for the disk. */
const AT_ONCE = 8;

export function splicesByModule(edits: Iterable<Edit>): Map<Module, Splice[]> {
  const byModule = new Map<Module, Splice[]>();
  for (const { module, splices } of edits) obtain(byModule, module, () => []).push(...splices);
  return byModule;
}

export const diffOf = (name: string, { text }: Module, splices: readonly Splice[]): string =>
  createTwoFilesPatch(
    `a/${name}`,
    `b/${name}`,
    text,
    applySplices(text, splices),
    undefined,
    undefined,
    {
      context: 3,
      headerOptions: FILE_HEADERS_ONLY,
    },
  );

export class Files {
  /** Those that are no longer written to, with why. The reason completes a sentence that starts with the name. */
  readonly stuck = new Map<Module, string>();
  /** Those that are not as they were read, with what they hold. */
  readonly edited = new Map<Module, Buffer>();

  /** Makes each file hold these edits, and no others. */
  async hold(edits: Iterable<Edit>): Promise<void> {
    const wanted = splicesByModule(edits);
    const waiting = [...new Set([...this.edited.keys(), ...wanted.keys()])];
    const writer = async () => {
      for (let module = waiting.pop(); module; module = waiting.pop())
        await this.#write(module, wanted.get(module));
    };
    await Promise.all(Array.from({ length: AT_ONCE }, writer));
  }

  async #write(module: Module, splices: Splice[] | undefined): Promise<void> {
    const { file, text, encoding, bytes } = module;
    const next = splices ? Buffer.from(applySplices(text, splices), encoding) : bytes;
    const now = this.edited.get(module) ?? bytes;
    if (this.stuck.has(module) || next.equals(now)) return;
    try {
      if (!(await replace(file, now, next)))
        this.stuck.set(module, 'has changed since it was read');
      else if (splices) this.edited.set(module, next);
      else this.edited.delete(module);
    } catch (error) {
      this.stuck.set(module, `cannot be written (${messageOf(error)})`);
    }
  }
}

/**
 * Whole, with its mode and owner, and only if it still holds `old`. `replaceExclusively` keeps no
 * owner, and its lock makes it too slow for hundreds of files.
 */
async function replace(file: string, old: Buffer, next: Buffer): Promise<boolean> {
  const draft = join(dirname(file), `.${basename(file)}.${process.pid}.draft`);
  const { mode, uid, gid } = statSync(file);
  try {
    writeFileSync(draft, next, { mode, flag: 'wx' });
    // Only root can give a file away, as it must in a container.
    harmlessly(() => chownSync(draft, uid, gid));
    chmodSync(draft, mode);
    if (!readFileSync(file).equals(old)) return false;
    await rename(draft, file);
    return true;
  } finally {
    if (existsSync(draft)) rmSync(draft);
  }
}
