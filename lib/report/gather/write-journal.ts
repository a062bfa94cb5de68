import * as fs from 'node:fs';
import { join } from 'node:path';
import { threadId } from 'node:worker_threads';
import type { Entry } from '../journal';

export type Write = (entry: Entry) => void;

// Captured at import, before a test can stub them.
const { openSync, writeSync } = fs;
const { stringify } = JSON;

/** Each entry is written at once, since a worker may be killed, or crash, with no notice. */
export function openJournal(folder: string): Write {
  let descriptor: number | undefined;
  // A long run can see a process id twice.
  for (let turn = 0; descriptor === undefined; turn++) {
    try {
      descriptor = openSync(join(folder, `${process.pid}-${threadId}-${turn}`), 'ax');
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error;
    }
  }
  return (entry) => {
    if (descriptor === undefined) return;
    try {
      const line = `${stringify(entry)}\n`;
      if (writeSync(descriptor, line) === Buffer.byteLength(line)) return;
    } catch {
      // As for a short write.
    }
    // The disk is full. Nothing may follow half a line.
    descriptor = undefined;
  };
}
