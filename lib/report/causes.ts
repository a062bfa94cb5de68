// What a baseline stores for each code. These are a format: none may change, however a message is worded.
import type { Code, DataCode, Finding as Found, MissCode, MockCode } from '../mocks/finding';
import type { Finding, Test } from './report';

type Causes = (subjects: readonly string[]) => string[];

const misses: Partial<Record<Code, string>> = {
  'no-mock': 'no mock',
  'variables-differ': 'variables',
  'arguments-differ': 'arguments',
  'document-differs': 'document',
  'kind-differs': 'kind',
  'request-differs': 'request',
  'used-up': 'used up',
  'invalid-operation': 'invalid',
  'invalid-in-source': 'invalid in source',
  refused: 'refused',
  misdirected: 'misdirected',
  'unknown-hash': 'unknown hash',
} satisfies Record<MissCode, string>;

const bodies: Record<string, string | undefined> = {
  result: '"result"',
  customHandler: 'the body from "customHandler"',
  body: 'the body',
};

/** One cause for each subject, so that mending some of them makes no new finding. */
const each =
  (cause: (subject: string) => string): Causes =>
  (subjects) =>
    subjects.map(cause);
const ofObject = (word: string) => each((route) => `${word} ${route && `${route}.`}`);

const fixtures: Partial<Record<Code, Causes>> = {
  'missing-fields': each((route) => `absent ${route}`),
  'scalar-for-object': each((route) => `scalar ${route}`),
  'missing-typename': ofObject('untyped'),
  'misspelt-typename': ofObject('mistyped'),
  'id-clash': ofObject('clash'),
  'wrong-value': each((route) => route),
  'cannot-reply': (routes) => [['cannot reply', ...routes].join(' ').trim()],
  'no-data': each((body) => `${String(bodies[body])} has no "data" or "errors"`),
  'data-not-object': each((body) => String(bodies[body])),
  'promised-result': () => ['"result" is a promise'],
  'empty-function': () => ['the data function returned nothing'],
  'empty-mock': () => ['there is nothing to reply with'],
  'shared-data': each((field) => `"${field}" is also selected with other arguments`),
  'unselected-data': () => ['none of the data is selected'],
  'stale-recording': () => ['its recording is passed over'],
  'no-possible-types': each((type) => `possibleTypes lacks ${type}`),
  'idle-option': (names) => [
    `"${names.join('" and "')}" ${names.length > 1 ? 'have' : 'has'} no effect`,
  ],
} satisfies Record<DataCode | MockCode, Causes>;

export function causesOf(code: Code, subjects: readonly string[]): string[] {
  const miss = misses[code];
  return miss ? [miss] : (fixtures[code] as Causes)(subjects);
}

/** One test's finding as the report holds it. `hide` takes the secrets out of a text. */
export function toReported(found: Found, test: Test, hide: (text: string) => string): Finding {
  const { code, operation, subjects = [], path, expected, found: actual } = found;
  return {
    kind: misses[code] ? 'miss' : 'fixture',
    code,
    operation,
    ...(path && { path: [...path] }),
    ...(expected !== undefined && { expected: hide(expected) }),
    ...(actual !== undefined && { found: hide(actual) }),
    message: `${hide(found.summary)}\n\n${hide(found.message)}`,
    count: 1,
    tests: [test],
    fix: hide(found.remedy),
    causes: causesOf(code, subjects),
    ...(!misses[code] && { sources: [] }),
  };
}
