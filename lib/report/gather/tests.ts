// Which test is running, and what the journal says of the runner's progress.
import { relative, resolve, sep } from 'node:path';
import { obtain } from '../../values/memo';
import type { Fact } from '../journal';
import type { Test } from '../report';
import { findRunner } from './runners';
import type { Running } from './runners/runner';
import { cannotTell, isRunnersScript } from './runners/script';
import type { Write } from './write-journal';

export class Tests {
  readonly #root: string;
  readonly #write: Write;
  readonly #running: Running;
  readonly #paths = new Map([['', '']]);
  readonly #noted = new Set<string>();

  constructor(realm: object, root: string, write: Write, wantsResults: boolean) {
    this.#root = root;
    this.#write = write;
    const { pathOf } = this;
    this.#running = findRunner(realm, {
      began: (file) => write(['began', pathOf(file)]),
      ended: (file, share) => write(['ended', pathOf(file), share]),
      results(file, get) {
        if (wantsResults) write(['results', pathOf(file), get()]);
      },
      wasIn: ({ file = '', title }) => {
        this.once('named');
        write(['was', { file: pathOf(file), title }]);
      },
      cannotTell: (what) => this.once('doubt', cannotTell(what)),
    });
  }

  readonly pathOf = (file: string): string =>
    obtain(this.#paths, file, () =>
      relative(this.#root, resolve(this.#root, file)).replaceAll(sep, '/'),
    );

  isNoted(kind: Fact, key = ''): boolean {
    return this.#noted.has(`${kind} ${key}`);
  }

  once(kind: Fact, key = ''): void {
    if (this.#noted.size < this.#noted.add(`${kind} ${key}`).size) this.#write([kind, key]);
  }

  current(): Test {
    let test;
    try {
      test = this.#running();
    } catch {
      this.once('doubt', cannotTell('which test is running'));
    }
    const { file = '', title = '' } = test ?? {};
    if (file && !isRunnersScript(file)) this.once('named');
    return { file: this.pathOf(file), title };
  }

  /** The same for a call, which needs a file. */
  calling(): Test {
    const test = this.current();
    if (!this.isNoted('named')) this.once('unnamed', cannotTell('which test file is running'));
    return test;
  }
}
