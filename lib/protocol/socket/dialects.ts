// The two GraphQL protocols for WebSockets. They differ in little but their words.
import { parseJsonOrText } from '../../values/json';
import { type Dictionary, isObject } from '../../values/kinds';

export interface SocketDialect {
  /** The types of the messages that start and stop an operation, and that carry a result. */
  start: string;
  stop: string;
  result: string;
  errorPayload: (errors: unknown[]) => unknown;
  /** Whether an operation before `connection_init`, or an id in use, closes the connection. */
  strict: boolean;
  /** A close code that its clients do not reconnect after, if there is one. */
  finalCode?: number;
}

/** Confusingly, this is the subprotocol of subscriptions-transport-ws, not of graphql-ws. */
export const OLDER_PROTOCOL = 'graphql-ws';

/** By subprotocol, the preferred one first. */
export const socketDialects = new Map<string, SocketDialect>([
  [
    // https://github.com/enisdenjo/graphql-ws/blob/master/PROTOCOL.md
    'graphql-transport-ws',
    {
      start: 'subscribe',
      stop: 'complete',
      result: 'next',
      errorPayload: (errors) => errors,
      strict: true,
      finalCode: 4500,
    },
  ],
  [
    // https://github.com/apollographql/subscriptions-transport-ws/blob/master/PROTOCOL.md
    OLDER_PROTOCOL,
    {
      start: 'start',
      stop: 'stop',
      result: 'data',
      errorPayload: ([first]) => first,
      strict: false,
    },
  ],
]);

/** AWS AppSync's clients speak the older protocol, but send the operation as JSON text in `data`. */
export function appSyncOperation(payload: unknown): Dictionary | undefined {
  if (!isObject(payload) || typeof payload.data !== 'string' || payload.query) return undefined;
  const operation = parseJsonOrText(payload.data);
  return isObject(operation) ? { extensions: payload.extensions, ...operation } : undefined;
}
