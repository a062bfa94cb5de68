import { type Diagnosis, firstDifference, listDifferences } from '../../explain/diagnosis';
import { block, few, indent, show } from '../../messages/show';
import type { PendingOperation } from '../../mocks/pending-operation';
import { differences } from '../../values/differences';
import { isPlainObject } from '../../values/kinds';
import { explainIn } from '../explain';
import { couldBeFor, type Declared, isWaiting } from './interceptor';

export function explainNoMatch(declared: readonly Declared[], pending: PendingOperation) {
  const { method, url } = pending.request;
  const here = declared.filter(({ interceptor }) => couldBeFor(interceptor, method, url));
  const reason = explainIn(pending, diagnose(here, pending), (data) =>
    interceptorFor(pending, data),
  );
  return { ...reason, compared: here.map(({ body }) => body) };
}

function diagnose(here: readonly Declared[], pending: PendingOperation): Diagnosis {
  const { state, operation, request } = pending;
  const endpoint = `${request.method} ${request.url.origin}${request.url.pathname}`;
  const waiting = here
    .filter(({ interceptor }) => isWaiting(interceptor))
    .map((it) => ({ ...it, found: differencesOf(it, pending) }))
    .sort((one, other) => (one.found.length || Infinity) - (other.found.length || Infinity));
  const lines = few(waiting, 3, (it) => `${it.site()}\n${indent(whyNot(it, pending).join('\n'))}`);
  const details =
    lines.length > 0 ? [`Interceptors for ${endpoint}:\n${indent(lines.join('\n'))}`] : [];

  const spent = here.findLast(
    ({ interceptor, answered }) =>
      answered?.state === state && answered.names.has(operation.name) && !isWaiting(interceptor),
  );
  if (spent) {
    const headline = `its nock interceptor (${spent.site()}) is used up.`;
    const remedy = 'Find why the app sends it again, or give the interceptor times() or persist()';
    return { code: 'used-up', headline, details: [`${remedy}.`, ...details], remedy };
  }
  const [nearest] = waiting;
  if (nearest) {
    return {
      code: 'request-differs',
      ...firstDifference(
        nearest.found.filter(({ path }) => path[0] !== 'query'),
        request,
      ),
      headline: 'no nock interceptor matches its request.',
      details,
      remedy: 'Correct the nearest interceptor, or add one',
    };
  }
  const headline = `nock has no interceptor left for ${endpoint}.`;
  return { code: 'no-mock', headline, details, remedy: 'Give nock an interceptor for it' };
}

const differencesOf = ({ body }: Declared, pending: PendingOperation) =>
  isPlainObject(body) ? differences(body, pending.body, 50) : [];

function whyNot(
  { body, found }: Declared & { found: ReturnType<typeof differencesOf> },
  pending: PendingOperation,
) {
  // Two documents say nothing side by side on one line.
  const others = found.filter(({ path }) => path[0] !== 'query');
  const ofQuery = others.length < found.length ? ['query: its text differs'] : [];
  if (found.length > 0) return [...listDifferences(others, pending.request), ...ofQuery];
  const isOfBody = body !== undefined && !isPlainObject(body);
  return [
    `its ${isOfBody ? 'test of the body failed, or its ' : ''}headers or query string differ`,
  ];
}

function interceptorFor({ operation, request, body, batched }: PendingOperation, data: string) {
  const { origin, pathname, search } = request.url;
  const { name = '', kind } = operation;
  const isPlain = request.method === 'POST' && !batched && name;
  const test = body.operationName
    ? `body.operationName === ${show(name, 200)}`
    : String.raw`/${kind}\s+${name}\b/.test(body.query)`;
  const reply = block([`data: ${data}`], 0);
  const steps = [
    `.${request.method.toLowerCase()}(${show(pathname, 200)}${isPlain ? `, (body) => ${test}` : ''})`,
    ...(search ? ['.query(true)'] : []),
    `.reply(200, ${batched ? `[${reply} /* and one for each other operation */]` : reply});`,
  ];
  return `nock(${show(origin, 200)})\n${indent(steps.join('\n'))}`;
}
