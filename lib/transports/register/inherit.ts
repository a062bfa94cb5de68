// Children inherit the option that loaded us, and Node looks for "querymock/register" from the folder
// that each of them starts in. So they get this file's own place instead.
import { syncBuiltinESMExports } from 'node:module';
import { pathToFileURL } from 'node:url';
import threads from 'node:worker_threads';
import { define } from '../patches';

const NAME = 'querymock/register';
const IN_NODE_OPTIONS = /(?<=^|\s)(--import|--require|-r)[=\s]+("?)querymock\/register\2(?=\s|$)/g;

// This runs as dist/register.js.
const placeFor = (flag = '') => (flag === '--import' ? pathToFileURL(__filename).href : __filename);

export function passOnByPath(): void {
  // `fork` passes on the flags of the command line.
  const flags = process.execArgv.map((word, index, all) => {
    const [flag, value] = word.split('=');
    if (value === NAME) return `${flag}=${placeFor(flag)}`;
    return word === NAME ? placeFor(all[index - 1]) : word;
  });
  define(process, 'execArgv', flags);

  const given = process.env.NODE_OPTIONS;
  const byPath = given?.replace(
    IN_NODE_OPTIONS,
    (_, flag: string) => `${flag} ${JSON.stringify(placeFor(flag))}`,
  );
  if (byPath === given) return;
  process.env.NODE_OPTIONS = byPath;
  hookWorkers();
}

/** A worker thread takes the options that the process started with, unless it is given an `env`. */
function hookWorkers(): void {
  const start = process.cwd();
  const hook = new Proxy(threads.Worker, {
    construct(Worker, [file, options]: ConstructorParameters<typeof threads.Worker>, target) {
      const hasMoved = process.cwd() !== start;
      const used = hasMoved ? { ...options, env: options?.env ?? process.env } : options;
      return Reflect.construct(Worker, [file, used], target) as object;
    },
  });
  define(threads, 'Worker', hook);
  syncBuiltinESMExports();
}
