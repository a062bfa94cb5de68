// Runs the specs at both ends of the supported versions. Each gets its own copy of the project, so
// that nothing here is reinstalled.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

const combinations = [
  { node: 20, packages: [], leftOut: [] },
  {
    node: 24,
    packages: ['nock@15.0.7', 'graphql@17.1.0'],
    // These declare graphql 16 as their highest. Jest runs only to show its message for nock 15.
    leftOut: ['spec/clients/graphql-request.spec.mjs', 'spec/data/json-graphql-server.spec.mjs'],
  },
];

const root = path.join(import.meta.dirname, '..');
const wanted = process.argv.slice(2).map(Number);
execFileSync('npm', ['run', 'build'], { cwd: root, stdio: 'inherit' });

for (const { node, packages, leftOut } of combinations) {
  if (wanted.length > 0 && !wanted.includes(node)) continue;
  const cwd = fs.mkdtempSync(path.join(os.tmpdir(), `querymock-node${node}-`));
  try {
    const copied = [
      'package.json',
      'package-lock.json',
      '.mocharc.json',
      'dist',
      'lib',
      'spec',
      'examples',
    ];
    for (const name of copied)
      fs.cpSync(path.join(root, name), path.join(cwd, name), { recursive: true });

    const run = (file, args, env) =>
      execFileSync(file, args, { cwd, stdio: 'inherit', env: { ...process.env, ...env } });
    const quietly = [
      '--no-audit',
      '--no-fund',
      '--loglevel=error',
      '--prefer-offline',
      '--ignore-scripts',
    ];
    // The binary itself: the `node` package fetches this in an install script.
    const binary = `node-${process.platform === 'darwin' && process.arch === 'arm64' ? 'bin-darwin' : process.platform}-${process.arch}`;
    run('npm', ['install', '--no-save', '--force', ...quietly, `${binary}@${node}`, ...packages]);

    const bin = path.join(cwd, 'node_modules', binary, 'bin');
    const env = { PATH: bin + path.delimiter + process.env.PATH };
    const version = (name) =>
      JSON.parse(fs.readFileSync(path.join(cwd, 'node_modules', name, 'package.json'))).version;
    console.log(
      `\nNode ${version(binary)}, nock ${version('nock')}, graphql ${version('graphql')}`,
    );

    const mocha = (...args) =>
      run(path.join(bin, 'node'), ['node_modules/mocha/bin/mocha.js', ...args], env);
    mocha(...leftOut.flatMap((file) => ['--ignore', file]));
    run(path.join(bin, 'node'), ['node_modules/typescript/bin/tsc', '-p', 'spec/types']);
    mocha('--no-config', '--timeout=120000', 'spec/runners/*.spec.mjs');
  } finally {
    fs.rmSync(cwd, { recursive: true, force: true });
  }
}
