// Two sockets that are joined without a port, for Node's own client and server to talk over.
import { Socket } from 'node:net';

/** So that a reply never arrives inside the call that sent the message. No fake clock stops it. */
const later = (step: () => unknown) => void Promise.resolve().then(step);

type Done = (error?: Error | null) => void;

class MemorySocket extends Socket {
  peer!: MemorySocket;

  override _read(): void {
    // The peer pushes.
  }

  override _write(chunk: Buffer | string, encoding: BufferEncoding, done: Done): void {
    this._writev([{ chunk, encoding }], done);
  }

  override _writev(chunks: { chunk: Buffer | string; encoding: BufferEncoding }[], done: Done) {
    const bytes = Buffer.concat(
      chunks.map(({ chunk, encoding }) =>
        typeof chunk === 'string' ? Buffer.from(chunk, encoding) : chunk,
      ),
    );
    for (const socket of [this, this.peer]) if (socket.timeout) socket.setTimeout(socket.timeout);
    later(() => this.peer.push(bytes));
    done();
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

export function socketPair(): [near: Socket, far: Socket] {
  const [near, far] = [new MemorySocket(), new MemorySocket()];
  [near.peer, far.peer] = [far, near];
  return [near, far];
}
