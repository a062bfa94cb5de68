// Advice names the project's own package manager, since another one would damage its install.
import { fs } from './node-fs';
import { path } from './node-path';

const npm = { lock: 'package-lock.json', add: 'npm install', exec: 'npx' };
const managers = [
  { lock: 'pnpm-lock.yaml', add: 'pnpm add', exec: 'pnpm' },
  { lock: 'yarn.lock', add: 'yarn add', exec: 'yarn' },
  npm,
];

/** The nearest lock file tells, also when an editor or `npx` has started the tests. */
export function packageManager(folder = process.cwd()): { add: string; exec: string } {
  const found = managers.find(({ lock }) => fs.existsSync(path.join(folder, lock)));
  const parent = path.dirname(folder);
  return found ?? (parent === folder ? npm : packageManager(parent));
}

export const installAdvice = (packages: string): string =>
  `Run: ${packageManager().add} -D ${packages}`;
