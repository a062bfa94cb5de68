// Tests make their mocks anew, so it takes a rule to say that two of them are one mock.
import { dirname, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Mock } from '../../mocks/mock';
import type { UnusedMock } from '../report';

type Identity = Pick<UnusedMock, 'id' | 'operation' | 'place'>;

// This runs as dist/gather.js.
const notTheUsers = [`${dirname(__dirname)}${sep}dist${sep}`, `${sep}node_modules${sep}`];

export function identify(mock: Mock, pathOf: (file: string) => string): Identity {
  const { by, key } = mock.target;
  const operation = by === 'name' || by === 'pattern' ? String(key) : `{ ${key} }`;
  const { file, position } = caller();
  const place = pathOf(file);
  return { id: `${operation} ${place}:${position}`, operation, place };
}

/** As it ran, since applying a source map would cost a test file more than all the rest. */
function caller(): { file: string; position: string } {
  // eslint-disable-next-line @typescript-eslint/unbound-method -- only put back
  const { prepareStackTrace, stackTraceLimit } = Error;
  const trace = { stack: [] as NodeJS.CallSite[] };
  let frames;
  try {
    Error.stackTraceLimit = 12;
    Error.prepareStackTrace = (_, sites) => sites;
    Error.captureStackTrace(trace);
    frames = trace.stack;
  } finally {
    Object.assign(Error, { prepareStackTrace, stackTraceLimit });
  }
  for (const frame of frames) {
    const name = frame.getFileName() ?? 'node:';
    const file = name.startsWith('file:') ? fileURLToPath(name) : name;
    if (name.startsWith('node:') || notTheUsers.some((it) => file.includes(it))) continue;
    return { file, position: `${frame.getLineNumber()}:${frame.getColumnNumber()}` };
  }
  return { file: '', position: '' };
}
