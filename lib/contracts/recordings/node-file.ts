import type { BigIntStats } from 'node:fs';
import { basename, dirname, join, relative, resolve } from 'node:path';
import { fs } from '../../platform/node-fs';
import { firstCommentLine, inFile, parseJson } from '../../files/read-json';
import { FileError, pathOf, readText } from '../../files/read-text';
import { replaceExclusively } from '../../files/replace-exclusively';
import { indent } from '../../messages/show';
import { parseJsonOrText } from '../../values/json';
import { memoize, obtain } from '../../values/memo';
import type { Contract } from '../contract';
import { type Har, isHar, readHar } from './har/read';
import { checkedContracts, type Contracts, type Store } from './store';

const stores = new Map<string, Store>();

/** One store for each file, so that it is read again only after it has changed. */
export function openFile(file: string | URL): Store {
  const path = resolve(pathOf(String(file)));
  return obtain(stores, path, () => new RecordingFile(path));
}

/** The whole file is written for each answer, so each contract is encoded only once. */
const bytesOf = memoize((contract: Contract) =>
  Buffer.from(`,\n${indent(JSON.stringify(contract, null, 2))}`),
);

/** A HAR is large and is never written back, so it can do without the slow, careful parser. */
export function parseJsonOrHar(text: string, file: string): unknown {
  const content = parseJsonOrText(text);
  return isHar(content) ? content : parseJson(text, file);
}

/** What the file held when it was last read. */
interface Known {
  version: string | undefined;
  har?: Har;
  contracts?: Contracts;
  commentLine?: number | undefined;
}

class RecordingFile implements Store {
  readonly name: string;
  readonly #path: string;
  #known: Known | undefined;

  constructor(path: string) {
    const short = relative(process.cwd(), path);
    this.name = short.startsWith('..') ? path : short;
    this.#path = path;
  }

  readHar(): Har | undefined {
    return this.#load()?.har;
  }

  read(): Contracts | undefined {
    const known = this.#load();
    if (known?.har)
      throw new FileError(`${this.name}: this is a HAR now, which is never written to.`);
    return known?.contracts;
  }

  #load(): Known | undefined {
    const version = this.#version();
    // A missing file may yet be recorded, but not a `.har`: reading that throws "no such file".
    if (version === undefined && !/\.har$/i.test(this.#path)) return (this.#known = undefined);
    if (this.#known && this.#known.version === version) return this.#known;
    const text = readText(this.#path);
    try {
      const content = parseJsonOrHar(text, this.name);
      this.#known = isHar(content)
        ? { version, har: readHar(content, (name) => this.#readBeside(name)) }
        : { version, contracts: checkedContracts(content), commentLine: firstCommentLine(text) };
    } catch (error) {
      throw inFile(error, this.name, text);
    }
    return this.#known;
  }

  /** A HAR may come from anyone, so it cannot name a file in another folder. */
  #readBeside(name: string): Uint8Array {
    return fs.readFileSync(join(dirname(this.#path), basename(name)));
  }

  async update(change: (contracts: Contracts) => Contracts): Promise<void> {
    let contracts: Contracts = [];
    const version = await replaceExclusively(this.#path, () => {
      // Read under the lock, so that what another worker has just recorded is kept.
      const before = this.read() ?? [];
      if ((contracts = change(before)) === before) return undefined;
      const line = this.#known?.commentLine;
      if (line !== undefined) {
        throw new FileError(
          `${this.name}, line ${line}: recording would lose this comment. Move it to "metadata".`,
        );
      }
      const [first = Buffer.alloc(0), ...rest] = contracts.map(bytesOf);
      return [Buffer.from('['), first.subarray(1), ...rest, Buffer.from('\n]\n')];
    });
    if (version) this.#known = { version: versionOf(version), contracts };
  }

  #version(): string | undefined {
    const stats = fs.statSync(this.#path, { bigint: true, throwIfNoEntry: false });
    return stats && versionOf(stats);
  }
}

const versionOf = ({ ino, size, mtimeNs }: BigIntStats) => [ino, size, mtimeNs].join();
