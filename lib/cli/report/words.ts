// The wording that the terminal and the page share.
import { plural } from '../../messages/show';
import type { AppOperation, Finding, Report, SentOperation, Test } from '../../report/report';

export const KIND_TITLES = {
  miss: 'Misses',
  fixture: 'Fixtures that do not fit',
  unused: 'Mocks that no test used',
};

export const describeTest = ({ file, title }: Test): string =>
  `${file} › ${title || '(outside a test)'}`;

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
