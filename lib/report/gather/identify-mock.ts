// Tests make their mocks anew, so it takes a rule to say that two of them are one mock.
import { createHash } from 'node:crypto';
import { dirname, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { MockedResponse } from '../../mocks/apollo/types';
import type { Target } from '../../mocks/match/target';
import type { Mock } from '../../mocks/mock';
import { memoize, obtain } from '../../values/memo';
import type { UnusedMock } from '../report';

type Identity = Pick<UnusedMock, 'id' | 'operation' | 'place'>;

// This runs as dist/gather.js.
const notTheUsers = [`${dirname(__dirname)}${sep}dist${sep}`, `${sep}node_modules${sep}`];

/** `listed` is for an item of a provider's array, which React registers from no line of the user's. */
export function identify(
  { target, response }: Mock,
  pathOf: (file: string) => string,
  listed?: { file: string; index: number },
): Identity {
  const operation = labelOf(target);
  const { file, position } = listed ? { file: listed.file, position: '' } : caller();
  const path = pathOf(file);
  const id = `${operation} ${response ? contentOf(response) : `${path}:${position}`}`;
  return { id, operation, place: listed ? `${path}, mocks[${listed.index}]` : path };
}

function labelOf({ by, key }: Target): string {
  if (by === 'field') return `{ ${key} }`;
  // An anonymous document may have a secret written in it.
  return by === 'content' || key === '' ? '(anonymous)' : String(key);
}

const contentOf = memoize((response: object) => {
  const { request, result, error, delay } = response as MockedResponse;
  const text = JSON.stringify(
    [request.variables, result, error?.message, String(delay)],
    (_, it: unknown) => (typeof it === 'function' || typeof it === 'bigint' ? String(it) : it),
  );
  return createHash('sha256').update(text).digest('hex').slice(0, 12);
});

/** As it ran, since applying a source map would cost a test file more than all the rest. */
function caller(): { file: string; position: string } {
  // eslint-disable-next-line @typescript-eslint/unbound-method -- only put back
  const { prepareStackTrace, stackTraceLimit } = Error;
  const trace = { stack: [] as NodeJS.CallSite[] };
  let frames;
  try {
    Error.stackTraceLimit = 8;
    Error.prepareStackTrace = (_, sites) => sites;
    Error.captureStackTrace(trace, identify);
    frames = trace.stack;
  } finally {
    Object.assign(Error, { prepareStackTrace, stackTraceLimit });
  }
  for (const frame of frames) {
    const name = frame.getFileName() ?? 'node:';
    const file = obtain(userFiles, name, () => userFile(name));
    if (!file) continue;
    return { file, position: `${frame.getLineNumber()}:${frame.getColumnNumber()}` };
  }
  return { file: '', position: '' };
}

const userFiles = new Map<string, string>();

function userFile(name: string): string {
  const file = name.startsWith('file:') ? fileURLToPath(name) : name;
  return name.startsWith('node:') || notTheUsers.some((it) => file.includes(it)) ? '' : file;
}
