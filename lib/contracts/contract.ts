import { suggest } from '../messages/nearest';
import { blameCaller } from '../messages/call-site';
import { type Rule, rules } from '../messages/options';
import { messageOf, show } from '../messages/show';
import { headersRule } from '../protocol/plain-http/reply-headers';
import { toJson } from '../values/json';
import { type Dictionary, isArray, isObject, read } from '../values/kinds';
import { formatPath, type Path } from '../values/path';
import { resolveUrl } from '../values/url';

/** A request, and the response that its sender relies on. */
export interface Contract {
  request: {
    url: string;
    method: string;
    headers?: Record<string, string>;
    payload?: unknown;
  };
  response: {
    statusCode: number;
    headers?: Record<string, string>;
    body?: unknown;
  };
  /** Free for your own use. */
  metadata?: unknown;
}

/** @internal */
export class ContractError extends TypeError {
  constructor(
    problem: string,
    readonly path: Path,
  ) {
    super(`Malformed contract${path.length > 0 ? ` at ${formatPath(path)}` : ''}: ${problem}`);
    blameCaller(this);
  }
}

const methods = ['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE', 'OPTIONS'];
const optional = ([description, accepts]: Rule): Rule => [
  description,
  (it) => it === undefined || accepts(it),
];

const parts: Record<string, Record<string, Rule>> = {
  request: {
    url: [
      'an http(s) URL or a path that starts with "/"',
      (url) =>
        typeof url === 'string' &&
        (url.startsWith('/') || (/^https?:\/\//.test(url) && resolveUrl(url) !== undefined)),
    ],
    method: [
      `one of ${methods.join(', ')}`,
      (it) => typeof it === 'string' && methods.includes(it.toUpperCase()),
    ],
    headers: optional(headersRule),
    payload: rules.anything,
  },
  response: { statusCode: rules.status, headers: optional(headersRule), body: rules.anything },
};

function checkObject(value: unknown, known: Record<string, Rule>, path: Path): Dictionary {
  if (!isObject(value))
    throw new ContractError(`it must be an object, but it is ${show(value, 60)}.`, path);
  const stranger = Object.keys(value).find((key) => !read(known, key));
  if (stranger === 'log' && path.length === 0) {
    const advice = 'A HAR can only be replayed, by useRecording() or "querymock serve".';
    throw new ContractError(`this is a HAR. ${advice}`, [stranger]);
  }
  if (stranger !== undefined) {
    throw new ContractError(`unknown key.${suggest(stranger, Object.keys(known), 'keys')}`, [
      ...path,
      stranger,
    ]);
  }
  for (const [key, [description, accepts]] of Object.entries(known)) {
    if (accepts(value[key])) continue;
    const found = value[key] === undefined ? 'missing' : show(value[key], 60);
    throw new ContractError(`it must be ${description}, but it is ${found}.`, [...path, key]);
  }
  return value;
}

/** @internal A checked copy, with its method in upper case and its header names in lower. */
export function readContract(given: unknown, path: Path = []): Contract {
  const whole = checkObject(
    given,
    { request: rules.object, response: rules.object, metadata: rules.anything },
    path,
  );
  for (const [name, known] of Object.entries(parts))
    checkObject(whole[name], known, [...path, name]);

  let contract;
  try {
    contract = toJson({ request: whole.request, response: whole.response }, 'contract') as Contract;
  } catch (error) {
    throw new ContractError(messageOf(error), path);
  }
  const { request, response } = contract;
  request.method = request.method.toUpperCase();
  if (!isEmptyPayload(request.payload) && /^(GET|HEAD)$/.test(request.method)) {
    throw new ContractError(
      `a ${request.method} has no payload. Put it in the URL's query string.`,
      [...path, 'request', 'payload'],
    );
  }
  for (const part of [request, response]) {
    const headers = Object.entries<unknown>(part.headers ?? {});
    part.headers = Object.fromEntries(
      headers.map(([name, value]) => [name.toLowerCase(), [value].flat().join(', ')]),
    );
  }
  return contract;
}

/** @internal One contract, or an array of them. */
export function readContracts(given: unknown): Contract[] {
  if (!isArray(given)) return [readContract(given)];
  if (given.length === 0)
    throw new ContractError('the array is empty, so nothing would be checked.', []);
  return given.map((contract, index) => readContract(contract, [index]));
}

/** @internal */
export const urlOf = ({ request }: Contract): URL =>
  new URL(request.url.startsWith('/') ? `http://localhost${request.url}` : request.url);

/** @internal */
export const isEmptyPayload = (payload: unknown): payload is undefined | null | '' =>
  payload === undefined || payload === null || payload === '';
