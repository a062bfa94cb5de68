// GraphQL over one WebSocket, whichever transport carries its messages.
import { show } from '../../messages/show';
import { platform } from '../../platform';
import { Lifetime } from '../../timing/lifetime';
import { noteUnderWay } from '../../timing/under-way';
import { parseExact, stringifyExact } from '../../values/exact-json';
import { parseJsonOrText } from '../../values/json';
import { type Dictionary, isObject } from '../../values/kinds';
import type { Endpoint } from '../endpoint';
import type { PlainRequest, Sink } from '../plain-http/messages';
import { errorsOf, type Outcome, resultJson } from '../outcome';
import { appSyncOperation, type SocketDialect, socketDialects } from './dialects';

/** The server's end of a WebSocket. */
export interface Connection {
  /** The request that opened it. The transport ends its `client` when the socket closes. */
  handshake: PlainRequest;
  /** As `chooseProtocol` gave it. */
  protocol: string | undefined;
  send(text: string): void;
  close(code: number, reason: string): void;
  /** Breaks it without a closing handshake. */
  drop(): void;
  /** Called when it is ended in a way that the client will reconnect after. */
  expectReturn?(): void;
  /** As `beginHandshake` gave it. */
  untilCleanup?: Lifetime;
}

const INIT_TIMEOUT = 3000;

/** The handshake of a socket that has no real one. */
export function handshakeFor(url: URL, offered: readonly string[]): PlainRequest {
  const headers = { upgrade: 'websocket', 'sec-websocket-protocol': offered.join(', ') };
  const twin = new URL(url.href.replace(/^ws/, 'http'));
  return { method: 'GET', url: twin, headers, body: new Uint8Array(), client: new Lifetime() };
}

/** Lets `attach` wait for what a new socket is about to send. Returns what ends at the next `cleanup`. */
export function beginHandshake(endpoint: Endpoint): Lifetime {
  const opened = platform.nextTurn().then(platform.nextTurn);
  void opened.then(noteUnderWay(() => opened));
  return endpoint.untilCleanup();
}

export const protocolsOffered = ({ headers }: PlainRequest): string[] =>
  headers['sec-websocket-protocol']?.match(/[^\s,]+/g) ?? [];

/** The subprotocol to speak. Having none in common is a problem for `verify()`. */
export function chooseProtocol(handshake: PlainRequest, endpoint: Endpoint): string | undefined {
  const offered = protocolsOffered(handshake);
  const chosen = [...socketDialects.keys()].find((name) => offered.includes(name));
  if (chosen) return chosen;
  const problem =
    `A WebSocket to ${handshake.url.pathname} was refused: it offers ${offered.length > 0 ? show(offered) : 'no subprotocol'}. ` +
    'setup(url), queryMock.WebSocket and queryMock.listen() speak "graphql-transport-ws" (graphql-ws) ' +
    'and "graphql-ws" (subscriptions-transport-ws). Use a client of one of those.';
  endpoint.report(problem, handshake);
  return undefined;
}

/** Serves an open socket. Returns the function to give each of the client's messages to. */
export function serveSocket(
  connection: Connection,
  endpoint: () => Endpoint,
): (text: string) => void {
  const dialect = socketDialects.get(connection.protocol ?? '');
  if (!dialect) {
    connection.close(4406, 'Subprotocol not acceptable');
    return () => undefined;
  }
  const session = new Session(connection, dialect, endpoint);
  return (text) => session.receive(text);
}

class Session {
  readonly #connection: Connection;
  readonly #dialect: SocketDialect;
  readonly #endpoint: () => Endpoint;
  readonly #operations = new Map<unknown, Lifetime>();
  /** From `connection_init`. */
  #headers: Record<string, string> | undefined;
  #stopWatchingCleanup: (() => void) | undefined;

  constructor(connection: Connection, dialect: SocketDialect, endpoint: () => Endpoint) {
    this.#connection = connection;
    this.#dialect = dialect;
    this.#endpoint = endpoint;
    const { client, remote } = connection.handshake;
    client.onEnd(() => {
      this.#stopWatchingCleanup?.();
      this.#operations.forEach((operation) => operation.end());
    });
    if (remote && dialect.strict) {
      const giveUp = () => this.#headers ?? this.#close(4408, 'Connection initialisation timeout');
      client.onEnd(platform.realTimer(giveUp, INIT_TIMEOUT));
    }
    // After the client has heard that it is open.
    if (connection.untilCleanup?.ended) void Promise.resolve().then(() => this.#closeForGood());
    else this.#watchCleanup();
  }

  receive(text: string): void {
    if (this.#connection.handshake.client.ended) return;
    const message = parseJsonOrText(text);
    const { type, id, payload } = isObject(message) ? message : ({} as Dictionary);
    const { start, stop, strict } = this.#dialect;
    const hasId = typeof id === 'string' || (!strict && typeof id === 'number');

    if (type === 'connection_init') {
      if (strict && this.#headers) return this.#close(4429, 'Too many initialisation requests');
      this.#headers = headersIn(payload);
      this.#send({ type: 'connection_ack' });
    } else if (type === start && hasId) {
      if (strict && !this.#headers) return this.#close(4401, 'Unauthorized');
      if (strict && this.#operations.has(id)) {
        return this.#close(4409, `Subscriber for ${String(id).slice(0, 24)} already exists`);
      }
      const ofAppSync = appSyncOperation(payload);
      if (!ofAppSync) return this.#start(id, payload, this.#dialect.errorPayload);
      this.#send({ id, type: 'start_ack' });
      this.#start(id, ofAppSync, (errors) => ({ errors }));
    } else if (type === stop && hasId) this.#operations.get(id)?.end();
    else if (type === 'ping') this.#send({ type: 'pong', payload });
    else if (type === 'connection_terminate') this.#close(1000, '');
    else if (type !== 'pong') this.#close(4400, 'Invalid message received');
  }

  #start(id: unknown, payload: unknown, errorPayload: SocketDialect['errorPayload']): void {
    this.#watchCleanup();
    this.#operations.get(id)?.end();
    const client = new Lifetime();
    this.#operations.set(id, client);
    client.onEnd(() => this.#operations.delete(id));

    const send = (type: string, content?: unknown) => {
      if (!client.ended) this.#send({ id, type, payload: content });
      if (type !== this.#dialect.result) client.end();
    };
    const sink: Sink<unknown> = {
      next: (result) => {
        const fatal = isObject(result) && !('data' in result) && result.errors;
        if (fatal) send('error', errorPayload([fatal].flat()));
        else send(this.#dialect.result, result);
      },
      end: () => send('complete'),
      fail: () => {
        if (client.ended) return;
        this.#connection.expectReturn?.();
        this.#connection.drop();
        this.#connection.handshake.client.end();
      },
    };
    const { handshake } = this.#connection;
    const request = { ...handshake, headers: { ...this.#headers, ...handshake.headers }, client };
    this.#endpoint()
      .operate(payload, request)
      .then((outcome) => pipeOutcome(outcome, sink))
      .catch(sink.fail);
  }

  /** A server's sockets outlive `cleanup`, as the server does. */
  #watchCleanup(): void {
    if (this.#connection.handshake.remote) return;
    this.#stopWatchingCleanup ??= this.#endpoint()
      .untilCleanup()
      .onEnd(() => this.#windUp());
  }

  /**
   * A client retries what is unfinished when its socket closes. So each operation is completed
   * first, and the socket closes a turn later, unless the next test has taken it up by then.
   */
  #windUp(): void {
    this.#stopWatchingCleanup = undefined;
    for (const [id, operation] of this.#operations) {
      this.#send({ id, type: 'complete' });
      operation.end();
    }
    const closing = platform.nextTurn().then(() => {
      if (this.#stopWatchingCleanup || this.#connection.handshake.client.ended) return;
      this.#closeForGood();
    });
    void closing.then(noteUnderWay(() => closing.then(platform.nextTurn)));
  }

  #closeForGood(): void {
    const { finalCode } = this.#dialect;
    if (!finalCode) this.#connection.expectReturn?.();
    this.#close(finalCode ?? 1000, 'queryMock.cleanup() closed the connection.');
  }

  #send(message: Dictionary): void {
    this.#connection.send(stringifyExact(message));
  }

  #close(code: number, reason: string): void {
    this.#connection.close(code, reason);
    this.#connection.handshake.client.end();
  }
}

function pipeOutcome(outcome: Outcome, sink: Sink<unknown>): void {
  if ('feed' in outcome) return outcome.feed(sink);
  sink.next(
    outcome.kind === 'result' ? parseExact(resultJson(outcome)) : { errors: errorsOf(outcome) },
  );
  sink.end();
}

/** A browser cannot set a WebSocket's headers, so clients send them as connection parameters. */
function headersIn(parameters: unknown): Record<string, string> {
  if (!isObject(parameters)) return {};
  const given = { ...parameters, ...(isObject(parameters.headers) ? parameters.headers : {}) };
  return Object.fromEntries(
    Object.entries(given).flatMap(([name, value]) =>
      typeof value === 'string' ? [[name.toLowerCase(), value]] : [],
    ),
  );
}
