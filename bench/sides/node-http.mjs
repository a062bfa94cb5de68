import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { installNode } from '../../scripts/install-node.mjs';
import { libraries } from '../libraries.mjs';
import { roundTrip, timeEach } from '../measure.mjs';

const root = path.join(import.meta.dirname, '../..');

export async function trip(library) {
  const { start, mock } = await libraries[library]();
  const { default: axios } = await import('axios');
  start();
  mock('User', 1);
  async function send(url, { headers, body }) {
    const { data } = await axios.post(url, body, { headers, adapter: 'http', proxy: false });
    return { json: () => data };
  }
  return timeEach(100, () => roundTrip(send, 'User', 1));
}

/** The same on Node 24, in a folder that has nock 15 and msw 3. That is kept for the next run. */
export function tripOnNewest(library) {
  const cwd = path.join(os.tmpdir(), 'querymock-bench-nock15');
  const note = path.join(cwd, 'node-path');
  if (!fs.existsSync(note)) {
    fs.mkdirSync(cwd, { recursive: true });
    fs.writeFileSync(path.join(cwd, 'package.json'), '{}');
    const { dependencies } = JSON.parse(fs.readFileSync(path.join(root, 'package.json')));
    const ours = Object.entries(dependencies).map((it) => it.join('@'));
    const node = installNode(cwd, 24, ['nock@15', 'msw@3', 'graphql@16', 'axios@1', ...ours]);
    const exported = { HttpResponse: 'msw/http', graphql: 'msw/graphql', setupServer: 'msw/node' };
    const lines = Object.entries(exported).map(
      ([name, from]) => `export { ${name} } from '${from}';`,
    );
    fs.writeFileSync(path.join(cwd, 'msw.mjs'), lines.join('\n'));
    fs.writeFileSync(note, node);
  }
  for (const name of ['package.json', 'dist', 'bench', 'scripts']) {
    fs.cpSync(path.join(root, name), path.join(cwd, name), { recursive: true });
  }
  const args = ['bench/side.mjs', JSON.stringify(['node-http', 'trip', library])];
  const env = { ...process.env, MSW_3: '../msw.mjs' };
  return JSON.parse(execFileSync(fs.readFileSync(note, 'utf8'), args, { cwd, env }));
}
