import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { installNode } from '../../scripts/install-node.mjs';
import { ENDPOINT, median, timeOnce } from '../measure.mjs';

const root = path.join(import.meta.dirname, '../..');

/** Node 24 and msw 3, which needs it. Kept for the next run. */
function newest() {
  const folder = path.join(os.tmpdir(), 'querymock-bench-msw3');
  const [entry, note] = ['msw.mjs', 'node-path'].map((name) => path.join(folder, name));
  if (!fs.existsSync(note)) {
    fs.mkdirSync(folder, { recursive: true });
    fs.writeFileSync(path.join(folder, 'package.json'), '{}');
    const exported = { HttpResponse: 'msw/http', graphql: 'msw/graphql', setupServer: 'msw/node' };
    fs.writeFileSync(
      entry,
      Object.entries(exported)
        .map(([name, from]) => `export { ${name} } from '${from}';`)
        .join(''),
    );
    fs.writeFileSync(note, installNode(folder, 24, ['msw@3', 'graphql@16']));
  }
  return { node: fs.readFileSync(note, 'utf8'), MSW_3: pathToFileURL(entry).href };
}

/** From starting Node to its exit. */
export function wholeProcess(library, tests, onNode24) {
  const { node = process.execPath, MSW_3 } = onNode24 ? newest() : {};
  const args = [path.join(root, 'bench/test-file.mjs'), library, tests];
  // Where it is set, reading those certificates would add to the start of every side.
  const env = { ...process.env, MSW_3, NODE_EXTRA_CA_CERTS: undefined };
  return timeOnce(() => execFileSync(node, args, { env }));
}

/** Kilobytes that the heap of one Jest worker grows by for each of 100 files. */
export function heapForEachJestFile(testEnvironment, withQueryMock) {
  // Inside the project, so that "querymock" resolves to it.
  const folder = fs.mkdtempSync(path.join(root, '.samples-'));
  const source = `
    const queryMock = new (require('querymock').QueryMock)();
    queryMock.attach('${ENDPOINT}');
    it('asks', async () => {
      queryMock.mockQuery({ name: 'Q', data: { a: 1 } });
      expect(await (await fetch('${ENDPOINT}?query=query Q { a }')).json()).toEqual({ data: { a: 1 } });
    });`;
  const bare = "it('adds', () => expect(1 + 1).toBe(2));";
  for (let file = 0; file < 100; file++) {
    fs.writeFileSync(path.join(folder, `${file}.test.js`), withQueryMock ? source : bare);
  }
  const config = JSON.stringify({ rootDir: root, roots: [folder], transform: {}, testEnvironment });
  const args = [
    '--expose-gc',
    'node_modules/jest/bin/jest.js',
    '--runInBand',
    '--logHeapUsage',
    '--config',
    config,
  ];
  const { status, stderr } = spawnSync(process.execPath, args, { cwd: root, encoding: 'utf8' });
  fs.rmSync(folder, { recursive: true });
  if (status !== 0) throw new Error(stderr);
  const megabytes = stderr.match(/\d+(?= MB heap size)/g).map(Number);
  return ((median(megabytes.slice(90)) - median(megabytes.slice(10, 20))) * 1024) / 80;
}
