// The files of one round of edits, on disk.
import { readFileSync } from 'node:fs';
import { createTwoFilesPatch, FILE_HEADERS_ONLY } from 'diff';
import { replaceExclusively } from '../../files/replace-exclusively';
import { messageOf } from '../../messages/show';
import { obtain } from '../../values/memo';
import type { Module } from '../sources/module';
import type { Edit } from './plan';
import { applySplices, type Splice } from './splices';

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
    for (const module of new Set([...this.edited.keys(), ...wanted.keys()])) {
      const splices = wanted.get(module);
      const { text, encoding, bytes } = module;
      const next = splices ? Buffer.from(applySplices(text, splices), encoding) : bytes;
      const now = this.edited.get(module) ?? bytes;
      if (this.stuck.has(module) || next.equals(now)) continue;
      try {
        const isAsRead = () => readFileSync(module.file).equals(now);
        if (!(await replaceExclusively(module.file, () => (isAsRead() ? [next] : undefined))))
          this.stuck.set(module, 'has changed since it was read');
        else if (splices) this.edited.set(module, next);
        else this.edited.delete(module);
      } catch (error) {
        this.stuck.set(module, `cannot be written (${messageOf((error as Error).cause ?? error)})`);
      }
    }
  }
}
