import { platform } from '../../platform';
import type { Endpoint } from '../../protocol/endpoint';
import {
  beginHandshake,
  chooseProtocol,
  handshakeFor,
  serveSocket,
} from '../../protocol/socket/session';
import { toText } from '../../values/bytes';
import type { Untyped } from '../../values/kinds';
import { resolveUrl } from '../../values/url';
import { Emitter } from './events';

const states = { CONNECTING: 0, OPEN: 1, CLOSING: 2, CLOSED: 3 } as const;

/** The type of the global `WebSocket`, where the project declares one. */
export type WebSocketClass = typeof globalThis extends { WebSocket: infer Global }
  ? Global
  : new (url: string | URL, protocols?: string | string[]) => Untyped;

export function createWebSocketClass(endpoint: Endpoint): WebSocketClass {
  class WebSocket extends EndpointWebSocket {
    constructor(url: string | URL, protocols?: string | string[]) {
      super(endpoint, url, protocols);
    }
  }
  return WebSocket as never;
}

/** A WebSocket whose other end is an endpoint. It uses no timers, so fake clocks do not matter. */
export class EndpointWebSocket extends Emitter {
  static readonly CONNECTING = states.CONNECTING;
  static readonly OPEN = states.OPEN;
  static readonly CLOSING = states.CLOSING;
  static readonly CLOSED = states.CLOSED;
  readonly url: string;
  readonly bufferedAmount = 0;
  readonly extensions = '';
  binaryType = 'blob';
  protocol = '';
  readyState: number = states.CONNECTING;
  readonly #handshake;
  readonly #untilCleanup;
  #receive: ((text: string) => void) | undefined;

  constructor(
    endpoint: Endpoint,
    address: string | URL,
    protocols: string | string[] = [],
    expectReturn?: () => void,
  ) {
    super(['open', 'message', 'error', 'close']);
    Object.assign(this, states);
    const url = resolveUrl(String(address));
    if (!url || !/^(http|ws)s?:$/.test(url.protocol)) {
      throw new SyntaxError(`A WebSocket needs a ws: or wss: URL, but got "${String(address)}".`);
    }
    this.url = url.href.replace(/^http/, 'ws');
    this.#handshake = handshakeFor(url, [protocols].flat());
    this.#untilCleanup = beginHandshake(endpoint);
    // After the microtasks, as clients count on having finished their own set-up by then.
    const open = () => this.readyState === states.CONNECTING && this.#open(endpoint, expectReturn);
    void platform.nextTask().then(open);
  }

  send(data: string | ArrayBuffer | Uint8Array): void {
    if (this.readyState === states.CONNECTING) throw new Error('The WebSocket is not open yet.');
    if (this.readyState !== states.OPEN) return;
    const text = toText(typeof data === 'string' ? data : new Uint8Array(data));
    this.#later(() => this.#receive?.(text));
  }

  close(code = 1005, reason = ''): void {
    if (this.readyState >= states.CLOSING) return;
    const wasOpen = this.readyState === states.OPEN;
    this.readyState = states.CLOSING;
    this.#end(wasOpen ? code : 1006, reason);
  }

  #open(endpoint: Endpoint, expectReturn?: () => void): void {
    const handshake = this.#handshake;
    const protocol = chooseProtocol(handshake, endpoint);
    if (!protocol) {
      this.emit('error');
      return this.#end(1006);
    }
    const deliver = (data: string) =>
      this.readyState === states.OPEN && this.emit('message', { data });
    this.#receive = serveSocket(
      {
        handshake,
        protocol,
        send: (data) => this.#later(() => deliver(data)),
        close: (code, reason) => this.#end(code, reason),
        drop: () => this.#end(1006),
        expectReturn,
        untilCleanup: this.#untilCleanup,
      },
      () => endpoint,
    );
    this.protocol = protocol;
    this.readyState = states.OPEN;
    this.emit('open');
  }

  #end(code: number, reason = ''): void {
    this.#later(() => {
      if (this.readyState === states.CLOSED) return;
      this.readyState = states.CLOSED;
      this.#handshake.client.end();
      this.emit('close', { code, reason, wasClean: code !== 1006 });
    });
  }

  #later(step: () => unknown): void {
    void Promise.resolve().then(step);
  }
}
