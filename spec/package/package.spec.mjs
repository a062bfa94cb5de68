import fs from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { ORIGIN, ROOT } from '../support/helpers.mjs';
import { freshProject, pack, succeeds } from '../support/packed.mjs';
import { bin, node, run } from '../support/run.mjs';
import { docSamples } from '../support/samples.mjs';

/** The sample that starts by naming this file, aimed at loopback. */
function sample(name) {
  const { code } = docSamples().find((it) => it.code.startsWith(`// ${name}`));
  return code.replaceAll('https://api.example.com', ORIGIN);
}

describe('The packed package', () => {
  let cwd, packed, tarball;
  const write = (name, text) => fs.writeFileSync(path.join(cwd, name), text);

  before(async () => {
    packed = await pack();
    ({ tarball } = packed);
    // nock and graphql are left to npm, which must pick versions that work on this Node.
    cwd = await freshProject('chai');
  });

  it('is under 2 MB, with declarations and source maps', () => {
    expect(packed.size).to.be.below(2_000_000);
    expect(packed.files.map((file) => file.path)).to.include.members([
      'dist/index.d.ts',
      'dist/index.js.map',
      'lib/index.ts',
      'LICENSE',
    ]);
  });

  it("passes the README's test in Mocha, through import", async () => {
    write('user.test.mjs', sample('user.test.mjs'));
    expect(await succeeds(node([bin('mocha'), 'user.test.mjs'], { cwd }))).to.include('1 passing');
  });

  it("passes the docs' test in Jest, through require", async () => {
    write('user.test.js', sample('user.test.js'));
    const report = await succeeds(node([bin('jest'), '--json', 'user.test.js'], { cwd }));
    expect(JSON.parse(report).numPassedTests).to.equal(1);
  });

  // A released export stays for good: add to these lists, and never take from them.
  const fromSchema = ['fakeSchema', 'fakeSchemaFromData', 'gql', 'mockConnection', 'mockList'];
  const fromMain = [
    ...fromSchema,
    'QueryMock',
    'assertContract',
    'default',
    'heisennock',
    'hnock',
    'mockContract',
    'verifyProvider',
  ];
  for (const [entry, names] of [
    ['querymock', fromMain],
    ['querymock/schema', fromSchema],
  ]) {
    it(`gives the same exports of ${entry} to require and import`, async () => {
      const script = `import('${entry}').then((imported) => console.log(JSON.stringify([
        Object.keys(require('${entry}')),
        Object.keys(imported).filter((name) => imported[name] === require('${entry}')[name]),
      ])))`;
      for (const list of JSON.parse(await succeeds(node(['-e', script], { cwd }))))
        expect(list).to.have.members(names);
    });
  }

  it('needs neither Apollo nor React, and says so when querymock/apollo lacks Apollo', async () => {
    const installed = JSON.parse(fs.readFileSync(path.join(cwd, 'package-lock.json'))).packages;
    expect(installed).not.to.have.any.keys('node_modules/@apollo/client', 'node_modules/react');
    const { stderr } = await node(['-e', "require('querymock/apollo')"], { cwd });
    expect(stderr).to.include('it needs Apollo. Run: npm install -D @apollo/client');
  });

  it("names no range for Apollo, whose own peers npm would hold against a project's graphql 17", () => {
    const manifest = JSON.parse(
      fs.readFileSync(path.join(cwd, 'node_modules/querymock/package.json')),
    );
    expect(manifest.peerDependencies).not.to.have.property('@apollo/client');
    expect(manifest.peerDependenciesMeta['@apollo/client']).to.deep.equal({ optional: true });
  });

  it('installs its command', async () => {
    const sdl = await succeeds(
      run('node_modules/.bin/querymock', ['schema', path.join(ROOT, 'examples/blog.json')], {
        cwd,
      }),
    );
    expect(sdl).to.include('allPosts(');
  });

  it('satisfies publint and Are the Types Wrong', async () => {
    await succeeds(node([bin('publint'), 'run', '--strict', tarball]));
    await succeeds(node([bin('attw'), tarball]));
  });

  const onNode20 = Number.parseInt(process.versions.node) < 22;
  for (const [installed, message] of [
    ['nock@13.5.6', 'cannot use nock 13.5.6. Run: npm install -D nock@14'],
    ...(onNode20 ? [['nock@15.0.2', 'nock 15 needs Node 22. Run: npm install -D nock@14']] : []),
    ['graphql@16.2.0', 'cannot use graphql 16.2'],
  ]) {
    it(`refuses ${installed} by name at setup`, async () => {
      await succeeds(run('npm', ['install', '--force', '--prefer-offline', installed], { cwd }));
      const script = `new (require('querymock').QueryMock)().setup('${ORIGIN}')`;
      expect((await node(['-e', script], { cwd })).stderr).to.include(message);
    });
  }
});
