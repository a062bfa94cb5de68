import type { IncomingMessage } from 'node:http';
import type { Duplex } from 'node:stream';
import {
  type ExecutionResult,
  type FormattedExecutionResult,
  type GraphQLError,
  GraphQLSchema,
  parse,
} from 'graphql';
import { CloseCode, handleProtocols, makeServer, type SubscribePayload } from 'graphql-ws';
import { type WebSocket, WebSocketServer } from 'ws';
import type { Endpoint } from '../../protocol/endpoint';
import type { Feed, PlainRequest } from '../../protocol/http';
import { errorsOf, resultJson } from '../../protocol/outcome';
import { Lifetime } from '../../timing/lifetime';
import { type Dictionary, isObject } from '../../values/kinds';
import { readHead } from './read-request';

/** Ends an operation with graphql-ws's `error` message. */
class Ending extends Error {
  constructor(readonly errors: unknown) {
    super('The operation ended with errors.');
  }
}

// graphql-ws runs the protocol and the core answers, so the schema and document it asks for are unused.
const unused = {
  schema: new GraphQLSchema({ assumeValid: true }),
  document: parse('{ __typename }'),
};

/** Returns the handler of an HTTP server's `upgrade` event. */
export function createWebSockets(endpoint: () => Endpoint) {
  const maxPayload = Math.min(endpoint().limits.bodyBytes, 2 ** 31 - 1);
  const server = new WebSocketServer({ noServer: true, handleProtocols, maxPayload });
  return (incoming: IncomingMessage, socket: Duplex, head: Buffer): void =>
    server.handleUpgrade(incoming, socket, head, (opened) => serve(opened, incoming, endpoint));
}

function serve(socket: WebSocket, incoming: IncomingMessage, endpoint: () => Endpoint): void {
  const protocol = makeServer({
    onSubscribe: () => unused,
    execute: () => ({}),
    onOperation: ({ connectionParams }, _id, payload) => {
      const request = readHead(incoming, new Lifetime());
      request.headers = { ...headersIn(connectionParams), ...request.headers };
      return results(feedOf(endpoint(), payload, request, socket), request.client);
    },
    onNext: (_context, _id, _payload, _args, result) =>
      (result.extensions as Dictionary).result as FormattedExecutionResult,
    onError: (_context, _id, _payload, [error]) => {
      const cause: unknown = error?.originalError;
      return cause instanceof Ending ? (cause.errors as GraphQLError[]) : undefined;
    },
  });

  const closed = protocol.opened(
    {
      protocol: socket.protocol,
      send: (data) => socket.send(data),
      close: (code, reason) => socket.close(code, reason),
      onMessage: (handle) =>
        socket.on('message', (data: Buffer) => {
          handle(data.toString()).catch(() => socket.close(CloseCode.InternalServerError));
        }),
    },
    undefined,
  );
  socket.on('error', () => undefined);
  socket.once('close', (code, reason) => void closed(code, reason.toString()));
}

/** A browser cannot set a WebSocket's headers, so clients send them as connection parameters. */
function headersIn(parameters: Readonly<Dictionary> | undefined): Record<string, string> {
  const given = { ...parameters, ...(isObject(parameters?.headers) ? parameters.headers : {}) };
  return Object.fromEntries(
    Object.entries(given).flatMap(([name, value]) =>
      typeof value === 'string' ? [[name.toLowerCase(), value]] : [],
    ),
  );
}

function feedOf(
  endpoint: Endpoint,
  payload: SubscribePayload,
  request: PlainRequest,
  socket: WebSocket,
): Feed<unknown> {
  return (sink) => {
    const next = (result: unknown) => {
      const fatal = isObject(result) && !('data' in result) && result.errors;
      if (fatal) sink.fail(new Ending(fatal));
      else sink.next(result);
    };
    endpoint.operate(payload, request).then(
      (outcome) => {
        if ('feed' in outcome) {
          outcome.feed({ ...sink, next });
          return;
        }
        next(
          outcome.kind === 'result'
            ? JSON.parse(resultJson(outcome))
            : { errors: errorsOf(outcome) },
        );
        sink.end();
      },
      () => socket.terminate(),
    );
  };
}

/** Not a generator function, whose `return` would wait for the next event. */
function results(feed: Feed<unknown>, client: Lifetime): AsyncGenerator<ExecutionResult> {
  const reader = new ReadableStream<{ result: unknown } | Error>({
    start(controller) {
      const finish = (error?: Error) => {
        if (client.ended) return;
        if (error) controller.enqueue(error);
        controller.close();
        client.end();
      };
      feed({
        next: (result) => client.ended || controller.enqueue({ result }),
        end: finish,
        fail: finish,
      });
    },
    cancel: client.end,
  }).getReader();

  const iterator = {
    async next() {
      const { value, done } = await reader.read();
      if (value instanceof Error) throw value;
      // Wrapped, because graphql-ws expects a result's errors to be GraphQLErrors.
      return { done, value: { extensions: value } };
    },
    async return() {
      await reader.cancel();
      return { done: true, value: undefined };
    },
    [Symbol.asyncIterator]: () => iterator,
    [Symbol.toStringTag]: 'AsyncGenerator',
  };
  return iterator as unknown as AsyncGenerator<ExecutionResult>;
}
