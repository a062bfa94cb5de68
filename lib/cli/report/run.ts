import { existsSync } from 'node:fs';
import type { Readable, Writable } from 'node:stream';
import { setTimeout as delay } from 'node:timers/promises';
import { isatty } from 'node:tty';
import { spawn } from 'cross-spawn';
import { harmlessly } from '../../messages/harmlessly';
import { packageManager } from '../../platform/node-package-manager';
import { CommandError } from '../terminal';

export interface Ending {
  code: number | null;
  signal: NodeJS.Signals | null;
  /** It was killed at its time limit. */
  isCutOff?: boolean;
}

const PASSED_ON = ['SIGINT', 'SIGQUIT', 'SIGTERM', 'SIGHUP', 'SIGUSR2'] as const;

/** A server that the tests leave running keeps their output open. */
const OUTPUT_GRACE = 1000;
const LONGEST_LINE = 1000;

interface Watching {
  /** Sees the output too. */
  onLine?: (line: string) => void;
  /** After these milliseconds, the command is killed with all that it has started. */
  limit?: number | undefined;
}

/** Runs a command on our own input and output, and passes signals on to it. */
export async function run(
  [name = '', ...args]: readonly string[],
  env: object,
  { onLine, limit }: Watching = {},
): Promise<Ending> {
  const output = onLine ? 'pipe' : 'inherit';
  // Only a process group can be killed whole, and Windows has none.
  const detached = limit !== undefined && process.platform !== 'win32';
  // On Windows, npm's commands are scripts, which only a shell starts. cross-spawn quotes for that.
  const child = spawn(name, args, {
    stdio: ['inherit', output, output],
    env: { ...process.env, ...env },
    detached,
  });
  function kill(signal: NodeJS.Signals): void {
    if (detached) harmlessly(() => process.kill(-Number(child.pid), signal));
    else child.kill(signal);
  }
  let isCutOff = false;
  const cutOff = () => {
    isCutOff = true;
    kill('SIGKILL');
  };
  const timer = limit === undefined ? undefined : setTimeout(cutOff, limit);
  const closed = new Promise((resolve) => child.on('close', resolve));
  if (onLine && child.stdout && child.stderr) {
    copy(child.stdout, process.stdout, onLine);
    copy(child.stderr, process.stderr, onLine);
  }

  function passOn(signal: NodeJS.Signals): void {
    // A terminal sends its keys' signals to the command too, and a second one makes runners abort.
    const isFromKey = (signal === 'SIGINT' || signal === 'SIGQUIT') && [0, 1, 2].some(isatty);
    if (detached || !isFromKey) kill(signal);
  }
  for (const signal of PASSED_ON) process.on(signal, passOn);
  try {
    const ending = await new Promise<Ending>((resolve, reject) => {
      child.on('exit', (code, signal) =>
        resolve(isCutOff ? { code: 1, signal: null, isCutOff } : { code, signal }),
      );
      child.on('error', (error) => reject(cannotStart(name, error)));
    });
    if (onLine) await Promise.race([closed, delay(OUTPUT_GRACE)]);
    return ending;
  } finally {
    clearTimeout(timer);
    for (const signal of PASSED_ON) process.off(signal, passOn);
  }
}

function copy(from: Readable, to: Writable, onLine: (line: string) => void): void {
  let rest = '';
  from.on('data', (chunk: Buffer) => {
    to.write(chunk);
    const lines = (rest + chunk.toString('latin1')).split('\n');
    rest = (lines.pop() ?? '').slice(0, LONGEST_LINE);
    for (const line of lines) if (line.length < LONGEST_LINE) onLine(line);
  });
}

/** With the exit codes that a shell has for these. */
function cannotStart(name: string, { code, message }: NodeJS.ErrnoException): CommandError {
  const status = code === 'ENOENT' ? 127 : 126;
  if (existsSync(name)) {
    const advice = 'If a glob gave that file, put quotes around the glob.';
    return new CommandError(`"${name}" cannot be started: ${message}. ${advice}`, status);
  }
  if (code !== 'ENOENT')
    return new CommandError(`"${name}" cannot be started: ${message}.`, status);
  const advice = `For one of a package, install that and write: ${packageManager().exec} ${name}`;
  return new CommandError(`found no command "${name}". ${advice}`, status);
}
