import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { ask, until } from './helpers.mjs';
import { later } from './hooks.mjs';
import { COMMAND } from './run.mjs';

/** Runs `querymock serve` on a free port until the end of the test. */
export const serve = (cwd, ...args) => listening(cwd, 'serve', ...args);

/** The same for any command that listens. */
export async function listening(cwd, ...args) {
  const child = spawn(process.execPath, [COMMAND, ...args, '--port', '0'], { cwd });
  const exited = once(child, 'close');
  later(() => child.kill() && exited);
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (output += text));

  await until(() => output.includes('\n'));
  const url = /http:\S+/.exec(output)?.[0];
  if (!url) throw new Error(output);
  return {
    url,
    child,
    exited,
    output: () => output,
    ask: (query, variables) => ask(url, query, variables),
    printed: (text) => until(() => output.includes(text)),
  };
}
