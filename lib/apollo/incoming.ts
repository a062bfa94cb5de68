import { type PlainRequest, flattenHeaders } from '../protocol/plain-http/messages';
import type { Incoming } from '../protocol/operation';
import { platform } from '../platform';
import { Lifetime } from '../timing/lifetime';
import { toJson } from '../values/json';
import type { Dictionary } from '../values/kinds';
import type { LinkOperation } from './installed';
import { toOperation } from './provided-mock';

/** Stands in a call where no URL is set up. Plain, since tests replace the global `URL`. */
const NOWHERE = {
  href: 'http://localhost/graphql',
  origin: 'http://localhost',
  pathname: '/graphql',
  search: '',
};

const nowhereToSend = () =>
  Promise.reject(new Error("Give attach() or setup() the real service's URL."));

/** The operation as HttpLink would post it. */
export function toIncoming(sent: LinkOperation, url: string | undefined): Incoming {
  const operation = toOperation(sent.query);
  const variables = toJson(sent.variables ?? {}, 'variables') as Dictionary;
  const body: Dictionary = {
    operationName: operation.name,
    variables,
    query: operation.document.text,
  };
  if (operation.name === undefined) delete body.operationName;
  if (Object.keys(sent.extensions ?? {}).length > 0)
    body.extensions = toJson(sent.extensions, 'extensions');

  const given = Object.entries(sent.getContext?.().headers ?? {});
  const headers = flattenHeaders({
    'content-type': 'application/json',
    accept: operation.kind === 'subscription' ? 'multipart/mixed' : 'application/json',
    ...Object.fromEntries(given.map(([name, value]) => [name.toLowerCase(), value as string])),
  });
  const request: PlainRequest = {
    method: 'POST',
    // eslint-disable-next-line @typescript-eslint/no-unsafe-class-instance-assignment -- only these parts are read
    url: url === undefined ? (NOWHERE as URL) : new URL(url),
    headers,
    body: platform.toBytes(url === undefined ? '' : JSON.stringify(body)),
    forward: url === undefined ? nowhereToSend : undefined,
    cannotStream: true,
    client: new Lifetime(),
  };
  return { request, body, operation, variables };
}
