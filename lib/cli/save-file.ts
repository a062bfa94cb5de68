import * as fs from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { firstCommentLine } from '../files/read-json';
import { decodeText, isModule } from '../files/read-text';
import { messageOf } from '../messages/show';
import { CommandError } from './terminal';

/** Through a symbolic link, so that the rename replaces the file and not the link. */
const realPath = (file: string) => (fs.existsSync(file) ? fs.realpathSync(file) : resolve(file));

/** The file behind `--save`. It is only ever replaced whole, and only if we know what it holds. */
export class SaveFile {
  readonly #name: string;
  readonly #path: string;
  /** Whether it is also the file that the rows come from. */
  readonly isSource: boolean;
  /** What was loaded from it or last written to it. */
  known: Buffer | undefined;

  /** `resume` is the command line that would load it. */
  constructor(name: string, source: string, resume: string) {
    this.#name = name;
    this.#path = realPath(name);
    this.isSource = this.#path === realPath(source);
    if (isModule(name))
      throw new CommandError(`--save writes JSON, so it cannot write ${name}. Name a .json file.`);
    if (!this.isSource && fs.existsSync(name)) {
      throw new CommandError(
        `${name} exists and was not loaded, so --save refuses to overwrite it. ` +
          `To go on from it, run "querymock serve ${resume} --save ${name}"; to start afresh, delete it.`,
      );
    }
    try {
      fs.accessSync(dirname(this.#path), fs.constants.W_OK);
    } catch {
      throw new CommandError(`--save cannot write ${name}: its folder is missing or read-only.`);
    }
  }

  /** Takes it as loaded, and so as ours to replace, unless that would lose something. */
  adopt(bytes: Buffer): void {
    const line = firstCommentLine(decodeText(bytes, this.#name));
    if (line !== undefined) {
      throw new CommandError(
        `${this.#name}, line ${line}: --save would lose this comment, so it refuses to overwrite the file. Remove the comments, or save to another file.`,
      );
    }
    this.known = bytes;
  }

  /** Synchronous, so that no other mutation and no reply can come in between. */
  write(rows: object): void {
    const onDisk = fs.existsSync(this.#path) ? fs.readFileSync(this.#path) : undefined;
    if (onDisk && !this.known?.equals(onDisk)) {
      throw new Error(
        `${this.#name} was changed by something else, so --save refuses to overwrite it. It must be loaded first: by a restart, or by --watch once it is valid.`,
      );
    }
    const bytes = Buffer.from(`${JSON.stringify(rows, null, 2)}\n`);
    if (onDisk?.equals(bytes)) return;

    const draft = join(dirname(this.#path), `.${basename(this.#path)}.${process.pid}.tmp`);
    try {
      const mode = onDisk && fs.statSync(this.#path).mode;
      fs.writeFileSync(draft, bytes, { mode, flush: true });
      fs.renameSync(draft, this.#path);
    } catch (error) {
      fs.rmSync(draft, { force: true });
      throw new Error(`${this.#name} cannot be written: ${messageOf(error)}.`, { cause: error });
    }
    this.known = bytes;
  }
}
