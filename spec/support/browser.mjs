import fs from 'node:fs';
import { createServer } from 'node:http';
import path from 'node:path';
import { build } from 'esbuild';
import { chromium } from 'playwright-core';
import { WebSocketServer } from 'ws';
import { ROOT } from './helpers.mjs';
import { later } from './hooks.mjs';

export function findChromium() {
  const candidates = process.env.PATH.split(path.delimiter).flatMap((folder) =>
    ['chromium', 'chromium-browser', 'google-chrome'].map((name) => path.join(folder, name)),
  );
  const found = process.env.CHROMIUM_PATH ?? candidates.find((file) => fs.existsSync(file));
  if (!found) throw new Error('No Chromium on PATH. Install it, or set CHROMIUM_PATH.');
  return found;
}

let launching;
after(async () => (await launching)?.close());

/** A context of the one Chromium that the specs share, closed after the test. */
export async function newContext(options) {
  const browser = await (launching ??= chromium.launch({ executablePath: findChromium() }));
  const context = await browser.newContext(options);
  later(() => context.close());
  return context;
}

/** A page at this URL. Its `troubles` are its uncaught exceptions and its errors in the console. */
export async function openPage(url, context) {
  const page = await (context ?? (await newContext())).newPage();
  page.troubles = [];
  page.on('pageerror', ({ message }) => page.troubles.push(message));
  page.on('console', (line) => line.type() === 'error' && page.troubles.push(line.text()));
  await page.goto(url);
  return page;
}

/** Answers with these files, or `handler`, on loopback until the end of the test. */
export async function serveFiles(files, handler = (_, response) => response.writeHead(204).end()) {
  const server = createServer((request, response) => {
    const name = request.url.split('?')[0];
    if (!(name in files)) return handler(request, response);
    const type = /js$/.test(name) ? 'text/javascript' : 'text/html';
    response.writeHead(200, { 'content-type': `${type}; charset=utf-8` }).end(files[name]);
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  later(() => new Promise((resolve) => server.close(resolve).closeAllConnections()));
  return { server, origin: `http://127.0.0.1:${server.address().port}` };
}

/**
 * A copy of a folder as a user's project, removed at exit. It has the built package installed, and
 * is inside this repository so that it finds all other packages there.
 */
export function projectFrom(folder) {
  const project = fs.mkdtempSync(path.join(ROOT, '.project-'));
  process.once('exit', () => fs.rmSync(project, { recursive: true, force: true }));
  const copy = (from, to) =>
    fs.cpSync(path.join(ROOT, from), path.join(project, to), { recursive: true });
  fs.writeFileSync(path.join(project, 'package.json'), '{ "type": "module" }');
  copy(folder, '.');
  for (const name of ['package.json', 'dist']) copy(name, `node_modules/querymock/${name}`);
  return project;
}

/** The files of a page that has the exports of these modules as globals. */
export async function pageWith(...modules) {
  const lines = modules.map(
    (name, n) => `import * as m${n} from '${name}'; Object.assign(window, m${n});`,
  );
  const stdin = { contents: lines.join('\n'), resolveDir: import.meta.dirname };
  const { outputFiles } = await build({ stdin, bundle: true, write: false });
  return {
    '/': '<input type="file"><script src="/page.js"></script>',
    '/page.js': outputFiles[0].text,
  };
}

/** Has a server greet each WebSocket with "real". */
export function greetSockets(server) {
  const sockets = new WebSocketServer({ server });
  sockets.on('connection', (socket) => socket.send('real'));
  later(() => sockets.clients.forEach((socket) => socket.terminate()));
}
