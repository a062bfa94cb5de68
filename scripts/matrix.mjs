// Runs the specs on the newest supported versions; `npm test` and `npm run test:runners` run them
// on the oldest. It works in a copy of the project, so that nothing here is reinstalled.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { installNode, nodePackage } from './install-node.mjs';

// We read private members of these, so their newest releases are tried as soon as they are out.
const followed = ['jsdom', 'undici', 'msw', '@apollo/client', 'vitest', 'jest'];
const companions = ['@vitest/expect', 'jest-environment-jsdom'];
const packages = [
  'nock@15.0.7',
  'graphql@17.1.0',
  ...[...followed, ...companions].map((name) => `${name}@latest`),
];
// These declare graphql 16 as their highest.
const leftOut = ['spec/clients/graphql-request.spec.mjs', 'spec/data/json-graphql-server.spec.mjs'];
const copied = [
  'package.json',
  'package-lock.json',
  '.mocharc.json',
  'README.md',
  'dist',
  'docs',
  'lib',
  'scripts',
  'spec',
  'examples',
];

const root = path.join(import.meta.dirname, '..');
execFileSync('npm', ['run', 'build'], { cwd: root, stdio: 'inherit' });
const cwd = fs.mkdtempSync(path.join(os.tmpdir(), 'querymock-newest-'));
try {
  for (const name of copied)
    fs.cpSync(path.join(root, name), path.join(cwd, name), { recursive: true });
  const binary = installNode(cwd, 24, packages);
  const env = { ...process.env, PATH: path.dirname(binary) + path.delimiter + process.env.PATH };
  const node = (...args) => execFileSync(binary, args, { cwd, stdio: 'inherit', env });
  const version = (name) =>
    JSON.parse(fs.readFileSync(path.join(cwd, 'node_modules', name, 'package.json'))).version;
  const shown = [nodePackage, 'nock', 'graphql', ...followed];
  console.log(`\n${shown.map((name) => `${name} ${version(name)}`).join(', ')}`);

  const mocha = 'node_modules/mocha/bin/mocha.js';
  node(mocha, ...leftOut.flatMap((file) => ['--ignore', file]));
  node('node_modules/typescript/bin/tsc', '-p', 'spec/types');
  node(mocha, '--no-config', '--timeout=120000', 'spec/runners/*.spec.mjs');
} finally {
  fs.rmSync(cwd, { recursive: true, force: true });
}
