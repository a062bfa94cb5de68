import assert from 'node:assert';
import os from 'node:os';
import path from 'node:path';
import { ENDPOINT } from '../measure.mjs';
import { root, run } from './report.mjs';

const FIELDS = 'id name email team { id title }';

/** A test file of about 270 lines, as is usual in public suites. Two of its literals lack a field. */
function fileFor(file) {
  const mocking = (n) => `
const user${n} = {
  id: '${file}-${n}',
  name: 'Ada',
  team: { id: 'team', title: 'Engines' },
};

exports.test${n} = async (queryMock, ask) => {
  queryMock.mockQuery({ name: 'User${n}', data: { user: user${n} } });
  await ask('query User${n} { user { ${FIELDS} } }');
};
`;
  const other = (n) => `
exports.other${n} = async ({ render, screen, user, expect }) => {
  const onSave = () => ({ saved: true, count: ${n} });
  render('Form', { title: 'Profile ${n}', onSave, fields: ['name', 'email'] });
  await user.type(await screen.findByLabelText('Name'), 'Grace');
  await user.click(screen.getByRole('button', { name: /save/i }));
  expect(await screen.findByText('Saved')).toBeInTheDocument();
  expect(screen.queryByRole('alert')).toBeNull();
};
`;
  return [mocking(0), ...Array.from({ length: 28 }, (_, n) => other(n)), mocking(1)].join('');
}

const filesFor = (count) =>
  Object.fromEntries(Array.from({ length: count }, (_, n) => [`${n}.js`, fileFor(n)]));

/** From the end of the first run of the tests to the start of the second, with the files written. */
export function findAndEdit(count) {
  const driver = `
    console.log('started', performance.timeOrigin);
    console.warn = () => {};
    const queryMock = new (require(${JSON.stringify(root)}).QueryMock)();
    const ask = (query) => queryMock.fetch('${ENDPOINT}?query=' + query);
    (async () => {
      for (let n = 0; n < ${count}; n++) {
        const { test0, test1 } = require('./' + n + '.js');
        for (const test of [test0, test1]) await test(queryMock, ask);
        queryMock.reset();
      }
      console.log('ended', performance.timeOrigin + performance.now());
      process.exit();
    })();`;
  const command = [
    path.join(root, 'dist/cli/main.js'),
    'report',
    '--fix',
    process.execPath,
    'all.js',
  ];
  // Outside the project, whose git ignores its temporary folders.
  const { stdout } = run({ ...filesFor(count), 'all.js': driver }, command, os.tmpdir());
  const figure = (2 * count).toLocaleString('en-US');
  assert.ok(stdout.includes(`with ${figure} edits in`) && stdout.includes(' 0 left'), stdout);
  const times = (word) => Array.from(stdout.matchAll(`${word} ([\\d.]+)`), ([, it]) => Number(it));
  return times('started')[1] - times('ended')[0];
}

/** In a new process too, with Babel's own defaults. */
export function parse(count) {
  const script = `
    const start = performance.now();
    const { parse } = require(${JSON.stringify(path.join(root, 'node_modules/@babel/parser'))});
    for (let n = 0; n < ${count}; n++)
      parse(require('fs').readFileSync(n + '.js', 'utf8'), { sourceType: 'module', plugins: ['flow', 'jsx'] });
    console.log(performance.now() - start);`;
  return Number(run({ ...filesFor(count), 'all.js': script }, ['all.js'], os.tmpdir()).stdout);
}
