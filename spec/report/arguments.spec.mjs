import { expect } from 'chai';
import { COMMAND, node } from '../support/run.mjs';
import { project } from './project.mjs';

const files = {
  'echo.js': 'console.log(JSON.stringify(process.argv.slice(2)))',
  'a.graphql': 'query A { a }',
  'b.graphql': 'query B { b }',
};
const echo = [process.execPath, 'echo.js'];
const echoed = ({ stdout }) => JSON.parse(stdout.split('\n')[0]);

describe('The arguments of querymock report', () => {
  const flags = ['--json', 'theirs.json', '-h', '-v', '--merge', '--', '--ci'];
  for (const own of [[], ['--'], ['--html', 'a.html'], ['--operations', 'a.graphql']]) {
    it(`leave a command its flags after "report ${own.join(' ')}"`, async () => {
      expect(echoed(await project(files).report(...own, ...echo, ...flags))).to.deep.equal(flags);
    });
  }

  it('may have --merge after its files', async () => {
    const suite = project(files);
    await suite.report('--json', 'a.json', ...echo);
    const { code, stdout } = await suite.report('a.json', '--merge');
    expect(code).to.equal(0);
    expect(stdout).to.include('The merged reports hold no call');
  });

  it('get advice for a glob without quotes, also with no "--"', async () => {
    const { stderr } = await project(files).report('--operations', 'a.graphql', 'b.graphql', 'x');
    expect(stderr).to.match(/"b.graphql" cannot be started.* put quotes around the glob/);
  });

  for (const [lock, exec] of [
    ['package-lock.json', 'npx'],
    ['pnpm-lock.yaml', 'pnpm'],
    ['yarn.lock', 'yarn'],
  ]) {
    it(`get advice with ${exec} in a folder below ${lock}`, async () => {
      const cwd = project({ [lock]: '', 'web/package.json': '{}' }).at('web');
      const { stderr } = await node([COMMAND, 'report', 'no-such-runner'], { cwd });
      expect(stderr).to.include(`write: ${exec} no-such-runner`);
    });
  }

  describe('under Yarn 1', () => {
    const viaYarn = ({ cwd }, original, args) =>
      node([COMMAND, ...args], { cwd, env: { npm_config_argv: JSON.stringify({ original }) } });

    it('include the options that Yarn dropped', async () => {
      const suite = project(files);
      const typed = ['querymock', 'report', '--baseline', 'absent.json', '--', ...echo];
      const { code, stderr } = await viaYarn(suite, typed, ['report', ...echo]);
      expect(code).to.equal(1);
      expect(stderr).to.include('absent.json');
    });

    it('are not taken from a report further out', async () => {
      const typed = ['querymock', 'report', '--', ...echo, 'outer'];
      const result = await viaYarn(project(files), typed, ['report', ...echo, 'inner']);
      expect(echoed(result)).to.deep.equal(['inner']);
    });
  });
});
