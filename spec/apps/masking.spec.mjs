import fs from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { githubSdl } from '../support/github.mjs';
import { ROOT } from '../support/helpers.mjs';
import { freshProject, succeeds } from '../support/packed.mjs';
import { node } from '../support/run.mjs';

const tools = [
  'graphql@16',
  'nock@14',
  'typescript@~6.0',
  'oldest-typescript@npm:typescript@~5.4',
  '@types/node@20',
  '@graphql-codegen/core@6',
  '@graphql-codegen/client-preset@6',
  'client-preset-4@npm:@graphql-codegen/client-preset@4',
  '@graphql-codegen/typescript-operations@6',
  '@graphql-codegen/typed-document-node@7',
  'gql.tada@1',
];

describe('Typed mocks of masked fragments compile', () => {
  let cwd;
  before(async () => {
    cwd = await freshProject(...tools);
    fs.cpSync(path.join(ROOT, 'spec/fixtures/masking'), cwd, { recursive: true });
    fs.writeFileSync(path.join(cwd, 'github.graphql'), githubSdl);
    await succeeds(node(['generate.mjs'], { cwd }));
  });

  /** Resolves to how many types the compiler made, which is its work on any machine. */
  async function compile(folder, file, compiler = 'typescript') {
    fs.copyFileSync(path.join(cwd, file), path.join(cwd, folder, file));
    const flags = '--noEmit --strict --skipLibCheck --module preserve --target es2022 --types node';
    const tsc = `node_modules/${compiler}/bin/tsc`;
    const args = [tsc, ...flags.split(' '), '--extendedDiagnostics', path.join(folder, file)];
    return Number(/Instantiations: +(\d+)/.exec(await succeeds(node(args, { cwd })))[1]);
  }

  for (const [tool, folder, file, large] of [
    ["codegen's client preset", 'preset', 'plants.ts', 'github.ts'],
    ['version 4 of that', 'preset-4', 'plants.ts', 'github.ts'],
    ["Apollo's data masking", 'apollo', 'plants.ts', 'github.ts'],
    ['gql.tada', 'tada', 'tada.ts', 'github-tada.ts'],
  ]) {
    it(`with ${tool}`, () => compile(`plants/${folder}`, file));
    it(`with ${tool}, on GitHub's schema`, async () =>
      expect(await compile(`github/${folder}`, large)).to.be.below(500_000));
  }

  it('with immutable types and documents as strings', () =>
    compile('plants/immutable', 'plants.ts'));

  it("where execute makes a component's props", () => compile('plants/preset', 'preset.ts'));

  it('with the oldest TypeScript', async () => {
    await compile('plants/preset', 'plants.ts', 'oldest-typescript');
    await compile('plants/tada', 'tada.ts', 'oldest-typescript');
  });
});
