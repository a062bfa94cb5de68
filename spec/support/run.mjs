import { execFile } from 'node:child_process';
import path from 'node:path';
import { ROOT } from './helpers.mjs';

export const COMMAND = path.join(ROOT, 'dist/cli/main.js');
export const bin = (name) => path.join(ROOT, 'node_modules/.bin', name);

/** Resolves whatever the exit code. A process that does not exit by itself is killed, with code null. */
export function run(file, args, { cwd = ROOT, timeout = 100_000, env } = {}) {
  const options = { cwd, timeout, env: { ...process.env, NO_COLOR: '1', ...env }, maxBuffer: 1e8 };
  return new Promise((resolve) => {
    execFile(file, args, options, (error, stdout, stderr) =>
      resolve({ code: error ? error.code : 0, stdout, stderr, output: stdout + stderr }),
    );
  });
}

export const node = (args, options) => run(process.execPath, args, options);
export const querymock = (args, cwd) => node([COMMAND, ...args], { cwd });
