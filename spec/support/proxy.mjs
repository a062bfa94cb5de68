import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';
import net from 'node:net';
import path from 'node:path';

/** Makes a key and a certificate for 127.0.0.1 in the folder. `file` is the certificate's. */
export function certificateIn(folder) {
  const [keyFile, file] = ['key.pem', 'cert.pem'].map((name) => path.join(folder, name));
  const args =
    'req -x509 -nodes -days 1 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -subj /CN=test ' +
    '-addext subjectAltName=IP:127.0.0.1,DNS:localhost';
  execFileSync('openssl', [...args.split(' '), '-keyout', keyFile, '-out', file], {
    stdio: 'pipe',
  });
  return { key: fs.readFileSync(keyFile), cert: fs.readFileSync(file), file };
}

const pastNock15 = (connect) =>
  globalThis.__MSW_INTERNAL_CONNECTION_CONTEXT?.run(connect) ?? connect();

/** A proxy on loopback that leads only to loopback. `seen` has the method and target of each request. */
export async function startProxy({ refuse } = {}) {
  const seen = [];
  const sockets = [];
  const server = http.createServer();
  // By bare sockets, which no mock of node:http sees.
  function connect({ method, url, headers }, near, target) {
    seen.push([method, url, headers['proxy-authorization']].filter(Boolean).join(' '));
    if (refuse) return void near.end(`HTTP/1.1 ${refuse} No\r\ncontent-length: 0\r\n\r\n`);
    const far = pastNock15(() => net.connect(new URL(target).port, '127.0.0.1'));
    sockets.push(far.on('error', () => near.destroy()));
    far.pipe(near);
    return far;
  }
  server.on('connection', (socket) => sockets.push(socket.on('error', () => undefined)));
  server.on('connect', (request, near) => {
    const far = connect(request, near, `http://${request.url}`);
    if (!far) return;
    near.write('HTTP/1.1 200 OK\r\n\r\n');
    near.pipe(far);
  });
  server.on('request', (request) => {
    const far = connect(request, request.socket, request.url);
    if (!far) return;
    const { pathname, search } = new URL(request.url);
    const lines = Object.entries({ ...request.headers, connection: 'close' })
      .filter(([name]) => !name.startsWith('proxy-'))
      .map(([name, value]) => `${name}: ${value}\r\n`);
    far.write(`${request.method} ${pathname}${search} HTTP/1.1\r\n${lines.join('')}\r\n`);
    request.pipe(far, { end: false });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    url: `http://127.0.0.1:${server.address().port}`,
    seen,
    close() {
      server.close();
      for (const socket of sockets) socket.destroy();
    },
  };
}
