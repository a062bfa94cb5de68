// The wording that the terminal and the page share.
import { few, plural } from '../../messages/show';
import {
  type AppOperation,
  type Finding,
  type Report,
  type SentOperation,
  spellSource,
  type Test,
} from '../../report/report';

export const SECTIONS = {
  miss: { title: 'Misses', noun: 'miss' },
  invalid: { title: 'Requests that a server would refuse', noun: 'invalid request' },
  fixture: { title: 'Fixtures that do not fit', noun: 'fixture finding' },
  unused: { title: 'Mocks that no test used', noun: 'unused mock' },
};

const invalidCodes = new Set(['invalid-operation', 'invalid-in-source', 'refused']);

export const sectionOf = ({ kind, code = '' }: Finding): keyof typeof SECTIONS =>
  invalidCodes.has(code) ? 'invalid' : kind;

export const describeTest = ({ file, title }: Test): string =>
  `${file} › ${title || '(outside a test)'}`;

export const sourcesOf = ({ sources = [] }: Finding, most = 3): string =>
  few(sources, most, spellSource).join(', ');

export const countOf = ({ count }: Finding): string => plural(count, 'time');

export const isNeverSeenFailing = ({ outcomes }: SentOperation): boolean =>
  outcomes.errors + outcomes.failed === 0;

/** Generated code often repeats the operations of other files. */
export const distinctUntested = ({ untested }: Report): AppOperation[] => [
  ...new Map(untested.map((it) => [`${it.kind} ${it.name}`, it])).values(),
];

export function totals({ operations, findings }: Report): string {
  const calls = operations.reduce((sum, it) => sum + it.calls, 0);
  const sent = `${plural(calls, 'call')} of ${plural(operations.length, 'operation')}`;
  return `${sent}, ${plural(findings.length, 'finding')}`;
}
