// Compiles the docs' samples against the built declarations. spec/package runs those that are tests.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { docSamples } from '../spec/support/samples.mjs';

// What a sample may take from its surroundings.
const surroundings = `
  declare const queryMock: import('querymock').QueryMock;
  declare const expect: (value: unknown) => Chai.Assertion & ReturnType<typeof import('expect').expect>;
  declare const it: { (title: string, test: () => unknown): void; concurrent: typeof it }, test: typeof it;
  declare const beforeEach: (hook: () => unknown) => void, afterEach: typeof beforeEach;
  declare const typeDefs: string, renderApp: () => void, Profile: () => null;
  declare const userName: (id: string) => Promise<string>;
  declare const openIssues: (name: string) => Promise<string[]>, allIssues: () => Promise<string[]>;`;

// Inside the project, so that "querymock" resolves to it.
const folder = fs.mkdtempSync(path.join(import.meta.dirname, '../.samples-'));
const write = (name, text) => fs.writeFileSync(path.join(folder, name), text);
const samples = docSamples();
for (const { page, line, language, code } of samples) {
  const extension = code.includes('require(')
    ? 'cjs'
    : { js: 'mjs', ts: 'mts', tsx: 'tsx' }[language];
  write(`${path.basename(page, '.md')}-line-${line}.${extension}`, code);
}
write('surroundings.d.ts', surroundings);
const compilerOptions = {
  module: 'node20',
  strict: true,
  checkJs: true,
  noEmit: true,
  skipLibCheck: true,
  jsx: 'react-jsx',
  types: ['node', 'chai'],
};
write('tsconfig.json', JSON.stringify({ compilerOptions }));

const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
const { status } = spawnSync(process.execPath, [tsc, '-p', folder], { stdio: 'inherit' });
fs.rmSync(folder, { recursive: true });
if (status === 0) console.log(`${samples.length} samples compile.`);
process.exitCode = status ?? 1;
