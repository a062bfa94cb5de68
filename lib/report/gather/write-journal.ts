import type * as childProcess from 'node:child_process';
import * as fs from 'node:fs';
import { join } from 'node:path';
import * as timers from 'node:timers';
import { threadId } from 'node:worker_threads';
import { BEHIND, type Entry } from '../journal';

export type Write = (entry: Entry) => void;

// Captured at import, before a test can stub them. mock-fs still gets beneath them.
const { openSync, writeSync, unlinkSync } = fs;
const { setTimeout } = timers;
const { stringify } = JSON;

const RETRY_MILLISECONDS = 20;
const FOLDER_IS_GONE = 9;

/** Each entry is written at once, since a worker may be killed, or crash, with no notice. */
export class Journal {
  readonly #file: string;
  #descriptor: number | undefined;
  #unwritten: Buffer[] = [];
  /** Whether the mark is there that tells the command of unwritten lines. */
  #isBehind = false;
  #hasTimer = false;
  #isClosed = false;

  constructor(folder: string) {
    // A long run can see a process id twice.
    this.#file = join(folder, `${process.pid}-${threadId}-${process.hrtime.bigint()}`);
    this.flush();
  }

  readonly write: Write = (entry) => {
    if (this.#isClosed) return;
    this.#unwritten.push(Buffer.from(`${stringify(entry)}\n`));
    this.flush();
  };

  /** What cannot be written, as while a test mocks `fs`, waits for the next try. */
  flush(): void {
    if (this.#isClosed) return;
    try {
      this.#descriptor ??= openSync(this.#file, 'a');
      for (let line = this.#unwritten[0]; line; line = this.#unwritten[0]) {
        const length = writeSync(this.#descriptor, line);
        if (length === line.length) this.#unwritten.shift();
        else if (length > 0) this.#unwritten[0] = line.subarray(length);
        else throw new Error('Nothing was written.');
      }
      if (!this.#isBehind) return;
      unlinkSync(this.#file + BEHIND);
      this.#isBehind = false;
      process.off('exit', this.#atExit);
    } catch {
      this.#fallBehind();
    }
  }

  #fallBehind(): void {
    if (!this.#isBehind) {
      this.#isBehind = true;
      process.on('exit', this.#atExit);
      // This process has outlived its report.
      this.#isClosed = this.#inAnotherProcess("fs.writeFileSync(mark, '')") === FOLDER_IS_GONE;
    }
    if (this.#hasTimer) return;
    this.#hasTimer = true;
    setTimeout(() => {
      this.#hasTimer = false;
      this.flush();
    }, RETRY_MILLISECONDS).unref();
  }

  readonly #atExit = () => {
    if (this.#isClosed) return;
    const lines = Buffer.concat(this.#unwritten.splice(0));
    this.#inAnotherProcess('fs.appendFileSync(file, fs.readFileSync(0)); fs.rmSync(mark)', lines);
    this.#isBehind = false;
  };

  /** No mock of this process reaches there. Returns the exit code. */
  #inAnotherProcess(work: string, input?: Buffer): number | null {
    const source = `const [, file, mark] = process.argv;
      try { ${work} } catch ({ code }) { process.exit(code === 'ENOENT' ? ${FOLDER_IS_GONE} : 1) }`;
    const args = ['-e', source, this.#file, this.#file + BEHIND];
    const env = { ...process.env, NODE_OPTIONS: '' };
    try {
      const { spawnSync } = require('node:child_process') as typeof childProcess;
      return spawnSync(process.execPath, args, { input, env, timeout: 10_000 }).status;
    } catch {
      return null;
    }
  }
}
