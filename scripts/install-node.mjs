import { execFileSync } from 'node:child_process';
import path from 'node:path';

/** The binary's own package: the `node` package fetches this in an install script. */
export const nodePackage = `node-${process.platform === 'darwin' && process.arch === 'arm64' ? 'bin-darwin' : process.platform}-${process.arch}`;

/** Installs a release of Node, and these packages, in a folder. Returns the path of its binary. */
export function installNode(cwd, version, packages) {
  const quietly = [
    '--no-audit',
    '--no-fund',
    '--loglevel=error',
    packages.some((it) => it.endsWith('@latest')) ? '--prefer-online' : '--prefer-offline',
    '--ignore-scripts',
  ];
  const args = [
    'install',
    '--no-save',
    '--force',
    ...quietly,
    `${nodePackage}@${version}`,
    ...packages,
  ];
  execFileSync('npm', args, { cwd, stdio: ['ignore', 'ignore', 'inherit'] });
  return path.join(cwd, 'node_modules', nodePackage, 'bin/node');
}
