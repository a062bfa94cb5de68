// A connection without a port, for Node's own client and server to talk over.
import type http from 'node:http';
import { Socket } from 'node:net';
import { platform } from '../../platform';
import { type HttpCall, nativeClientRequest } from './call';

/** So that a reply never arrives inside the call that sent the message. No fake clock stops it. */
const later = (step: () => unknown) => void Promise.resolve().then(step);

/** After this many bytes a writer waits for a task, so that a refusal can overtake a long body. */
const BYTES_AT_ONCE = 64 * 1024;

type Done = (error?: Error | null) => void;

class PairedSocket extends Socket {
  peer!: PairedSocket;
  #written = 0;

  override _read(): void {
    // The peer pushes.
  }

  override _write(chunk: Buffer | string, encoding: BufferEncoding, done: Done): void {
    this._writev([{ chunk, encoding }], done);
  }

  override _writev(chunks: { chunk: Buffer | string; encoding: BufferEncoding }[], done: Done) {
    // A client times its upload from the connection, so that must come first.
    if (this.connecting) {
      this.once('ready', () => later(() => this._writev(chunks, done)));
      return;
    }
    const bytes = Buffer.concat(
      chunks.map(({ chunk, encoding }) =>
        typeof chunk === 'string' ? Buffer.from(chunk, encoding) : chunk,
      ),
    );
    for (const socket of [this, this.peer]) if (socket.timeout) socket.setTimeout(socket.timeout);
    later(() => this.peer.destroyed || this.peer.push(bytes));
    if ((this.#written += bytes.length) < BYTES_AT_ONCE) done();
    else {
      this.#written = 0;
      void platform.nextTask().then(() => done());
    }
  }

  override _final(done: Done): void {
    later(() => this.peer.push(null));
    done();
  }

  override _destroy(error: Error | null, done: Done): void {
    later(() => this.peer.push(null));
    super._destroy(error, done);
  }
}

/** What clients read of a TLS socket. */
const secured = {
  encrypted: true,
  authorized: true,
  getProtocol: () => 'TLSv1.3',
  getCipher: () => ({
    name: 'TLS_AES_256_GCM_SHA384',
    standardName: 'TLS_AES_256_GCM_SHA384',
    version: 'TLSv1.3',
  }),
  getSession: () => undefined,
  isSessionReused: () => false,
};

/** Sends the request to the server. Returns it, and the server's end of its connection. */
export function connectInMemory(
  { url, options, callback }: HttpCall,
  server: http.Server,
  keepAlive: boolean,
): [http.ClientRequest, Socket] {
  const [near, far] = [new PairedSocket(), new PairedSocket()];
  [near.peer, far.peer] = [far, near];
  const { protocol } = url;
  const isSecure = protocol === 'https:';
  const own = options.agent as { keepAlive?: boolean; options?: http.AgentOptions } | undefined;
  const agent = {
    protocol,
    defaultPort: isSecure ? 443 : 80,
    keepAlive: keepAlive && options.agent !== false && own?.keepAlive !== false,
    addRequest: (request: http.ClientRequest) => request.onSocket(near),
  };
  const timeout = options.timeout ?? own?.options?.timeout;
  const outgoing = new (nativeClientRequest())(
    { ...options, protocol, agent: agent as never, timeout },
    callback,
  );

  const peer = {
    address: '127.0.0.1',
    family: 'IPv4',
    port: Number(url.port) || agent.defaultPort,
  };
  Object.assign(near, { connecting: true, address: () => peer }, isSecure && secured);
  near.setTimeout(timeout ?? 0).once('free', () => near.destroy());
  outgoing.once('socket', () =>
    later(() => {
      Object.assign(near, { connecting: false }).emit(
        'lookup',
        null,
        peer.address,
        4,
        url.hostname,
      );
      for (const event of ['connect', 'ready', ...(isSecure ? ['secure', 'secureConnect'] : [])])
        near.emit(event);
    }),
  );
  server.emit('connection', far);
  return [outgoing, far];
}
