import { existsSync } from 'node:fs';
import { isatty } from 'node:tty';
import { spawn } from 'cross-spawn';
import { packageManager } from '../../platform/node-package-manager';
import { CommandError } from '../terminal';

export interface Ending {
  code: number | null;
  signal: NodeJS.Signals | null;
}

const PASSED_ON = ['SIGINT', 'SIGQUIT', 'SIGTERM', 'SIGHUP', 'SIGUSR2'] as const;

/** Runs a command on our own input and output, and passes signals on to it. */
export async function run([name = '', ...args]: readonly string[], env: object): Promise<Ending> {
  // On Windows, npm's commands are scripts, which only a shell starts. cross-spawn quotes for that.
  const child = spawn(name, args, { stdio: 'inherit', env: { ...process.env, ...env } });

  function passOn(signal: NodeJS.Signals): void {
    // A terminal sends its keys' signals to the command too, and a second one makes runners abort.
    const isFromKey = (signal === 'SIGINT' || signal === 'SIGQUIT') && [0, 1, 2].some(isatty);
    if (!isFromKey) child.kill(signal);
  }
  for (const signal of PASSED_ON) process.on(signal, passOn);
  try {
    return await new Promise((resolve, reject) => {
      child.on('exit', (code, signal) => resolve({ code, signal }));
      child.on('error', (error) => reject(cannotStart(name, error)));
    });
  } finally {
    for (const signal of PASSED_ON) process.off(signal, passOn);
  }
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
