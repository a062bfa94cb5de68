import { runningTest } from '../platform/running-test';

const MOST_REMEMBERED = 1000;

/** What has been printed in full for the test file that is running. */
export class Repeats {
  readonly #printed = new Set<string>();
  #file: unknown;

  /** For a runner that names no file, where a hook or a stack shows it. */
  enter(file: unknown): void {
    if (file !== this.#file) this.#printed.clear();
    this.#file = file;
  }

  /** False the first time that it is asked about a key. */
  has(key: string): boolean {
    const file = runningTest()?.file;
    // Where the runner names the file, all of that file's QueryMocks count together.
    if (file) ofTheFile.enter(file);
    const printed = (file ? ofTheFile : this).#printed;
    if (printed.has(key)) return true;
    if (printed.size < MOST_REMEMBERED) printed.add(key);
    return false;
  }
}

const ofTheFile = new Repeats();
