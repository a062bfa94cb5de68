import fs from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { findChromium } from '../support/browser.mjs';
import { freePort, ORIGIN, ROOT } from '../support/helpers.mjs';
import { installManagers } from '../support/package-managers.mjs';
import { pack, succeeds, temporaryFolder } from '../support/packed.mjs';
import { run } from '../support/run.mjs';
import { docSamples } from '../support/samples.mjs';

const read = (...parts) => fs.readFileSync(path.join(...parts), 'utf8');
const readme = read(ROOT, 'README.md');
const { devDependencies } = JSON.parse(read(ROOT, 'package.json'));
const tools = ['jest', 'vitest', '@playwright/test', '@apollo/client', 'rxjs'];
const sample = (text) => docSamples().find(({ code }) => code.includes(text)).code;
const linesOf = (text, start) => text.split('\n').filter((line) => line.startsWith(start));

const commands = {
  npm: { manager: 'npm', exec: 'npx', add: 'npm install' },
  pnpm: { manager: 'pnpm', exec: 'pnpm', add: 'pnpm add' },
  'Yarn 1': { manager: 'yarn', exec: 'yarn', add: 'yarn add' },
  'Yarn PnP': { manager: 'yarn', exec: 'yarn', add: 'yarn add' },
};
let terminals, projects;

describe('The documented steps', () => {
  before(async () => {
    [terminals] = await Promise.all([installManagers(), pack()]);
    // Side by side, since an install mostly waits. Each one's failure shows in its own suite.
    projects = new Map(Object.keys(commands).map((name) => [name, installedProject(name)]));
    await Promise.allSettled(projects.values());
  });

  Object.keys(commands).forEach(describeSteps);
});

/** A line that is written for npm, changed as the README says. */
function translated(line, name) {
  const { manager, exec, add } = commands[name];
  return line
    .replace('npm install --save-dev', `${add} -D`)
    .replace(/\bnpm\b/g, manager)
    .replace('npx', exec);
}

/** An empty project beside the clone, where the README has it, and with a space in its path. */
async function emptyProject(name) {
  const parent = temporaryFolder();
  const { tarball, filename } = await pack();
  fs.cpSync(tarball, path.join(parent, 'querymock', filename));
  const cwd = path.join(parent, 'my app');
  const write = (file, text) => fs.writeFileSync(path.join(cwd, file), text);
  fs.mkdirSync(cwd);
  const scripts = { start: 'node server.mjs', test: 'mocha user.test.mjs' };
  write('package.json', JSON.stringify({ name: 'app', private: true, scripts }));
  const type = (line, env) =>
    run('sh', ['-c', line], { cwd, env: { ...terminals[name], ...env }, timeout: 280_000 });
  return { cwd, write, type };
}

async function installedProject(name) {
  const project = await emptyProject(name);
  const { cwd, write, type } = project;
  const { add } = commands[name];
  const lines = linesOf(readme, `${add} `);
  expect(lines.join()).to.include('.tgz');
  for (const line of lines) await succeeds(type(line));
  expect(fs.existsSync(path.join(cwd, '.pnp.cjs'))).to.equal(name === 'Yarn PnP');

  fs.cpSync(path.join(import.meta.dirname, 'project'), cwd, { recursive: true });
  for (const file of ['user.test.mjs', 'user.test.js', 'jest.config.mjs', 'vite.config.js'])
    write(file.replace('config.js', 'config.mjs'), sample(`// ${file}`));
  const [, mocha] = /Run it with: (.*)/.exec(sample('// user.test.mjs'));
  const firstRun = await succeeds(type(translated(mocha, name)));

  const packages = tools.map((it) => `'${it}@${devDependencies[it]}'`);
  await succeeds(type(`${add} -D ${packages.join(' ')}`));
  return { ...project, firstRun };
}

function describeSteps(name) {
  describe(`with ${name}`, () => {
    const { manager, exec, add } = commands[name];
    const node = manager === 'yarn' ? 'yarn node' : 'node';
    let cwd, write, type, firstRun;
    before(async () => ({ cwd, write, type, firstRun } = await projects.get(name)));

    it("pass the README's test in Mocha, also under the README's report", async () => {
      expect(firstRun).to.include('1 passing');
      const [fix, report] = linesOf(readme, 'npx querymock report');
      const stdout = await succeeds(type(translated(report, name)));
      expect(stdout).to.include('querymock report: 1 call of 1 operation');

      const test = read(cwd, 'user.test.mjs');
      write(
        'user.test.mjs',
        test
          .replace("data: { user: { name: 'Ada' } }", 'data: { user: {} }')
          .replace("'Ada'", 'null'),
      );
      expect(await succeeds(type(translated(fix, name)))).to.include('mended 1 finding');
      write('user.test.mjs', test);
    });

    it("pass the docs' test and the Apollo alias in Jest, and keep each flag of a report", async () => {
      const jest = 'jest --json --outputFile=jest.json -i -- user.test.js apollo.test.js';
      const options = "--json report.json --operations '*.test.mjs' --html report.html";
      await succeeds(type(`${exec} querymock report ${options} -- ${jest}`));
      expect(JSON.parse(read(cwd, 'jest.json')).numPassedTests).to.equal(2);
      const { operations } = JSON.parse(read(cwd, 'report.json'));
      expect(operations.map((it) => it.name)).to.have.members(['User', 'Count']);
      expect(read(cwd, 'report.html')).to.include('<title>querymock report');
    });

    it("pass the README's test and the Apollo alias in Vitest, under a report with no --", async () => {
      const imports = read(cwd, 'apollo.test.js').replaceAll(
        /const (.*) = require\((.*)\)/g,
        'import $1 from $2',
      );
      write('apollo.test.mjs', imports);
      const vitest = 'vitest run --globals user.test.mjs apollo.test.mjs';
      const stdout = await succeeds(type(`${exec} querymock report ${vitest}`));
      expect(stdout).to.include('querymock report: 2 calls of 2 operations');
    });

    it('give call sites, passthrough, a fake schema and GraphiQL', async () => {
      expect(await succeeds(type(`${exec} mocha everything.test.mjs`))).to.include('3 passing');
    });

    it('print the schema of rows', async () => {
      write('blog.json', read(ROOT, 'examples/blog.json'));
      expect(await succeeds(type(`${exec} querymock schema blog.json`))).to.include('allPosts(');
    });

    it("answer an app's server from Playwright", async () => {
      const PORT = await freePort();
      const config = sample('// playwright.config.js')
        .replace("'npm start'", `'${manager} start'`)
        .replace('localhost', '127.0.0.1')
        .replaceAll('3000', PORT)
        .replace('use: {', `$& launchOptions: { executablePath: '${findChromium()}' },`);
      write('playwright.config.js', config);
      write('tasks.spec.ts', sample('{ app: baseURL }').replace('https://api.example.com', ORIGIN));
      const env = { PORT, API: `${ORIGIN}/graphql` };
      expect(await succeeds(type(`${exec} playwright test tasks`, env))).to.include('1 passed');
    });

    if (name === 'Yarn PnP') {
      it('are named in Jest when graphql is missing', async () => {
        await succeeds(type('yarn remove graphql'));
        expect((await type('yarn jest user.test.js')).stderr).to.include(
          'querymock needs graphql, which is not installed. Run: yarn add -D graphql@16\n',
        );
      });
    }

    if (name === 'npm' || (name === 'pnpm' && Number.parseInt(process.versions.node) >= 22)) return;
    it('are named by the error when the peers were left out', async () => {
      const bare = await emptyProject(name);
      await succeeds(bare.type(`${add} -D ../querymock/*.tgz`));
      bare.write('setup.js', `new (require('querymock').QueryMock)().setup('${ORIGIN}')`);
      const { stderr } = await bare.type(`${node} setup.js`);
      const [, cause, advice] = /Error: querymock (.*)\. Run: (.*)/.exec(stderr);
      expect(cause).to.match(name === 'pnpm' ? /nock 15 needs Node 22/ : /^needs graphql/);
      expect(advice).to.include(`${add} -D`);
      await succeeds(bare.type(advice));
      await succeeds(bare.type(`${node} setup.js`));
    });
  });
}
