import { blameCaller } from '../messages/call-site';
import { few, indent, plural } from '../messages/show';
import { obtain } from '../values/memo';
import { QueryMockError } from '../messages/query-mock-error';
import type { Mock } from '../mocks/mock';
import type { MockState } from '../mocks/state';

const EXPLAINED_IN_FULL = 5;
const LISTED = 100;

/** One error for the given problems, or nothing if there are none. */
export function summarize(problems: readonly Error[]): QueryMockError | undefined {
  if (problems.length === 0) return undefined;
  // A poll or a retry repeats its miss, which is worth reading once.
  const repeats = new Map<string, Error[]>();
  for (const problem of problems) obtain(repeats, problem.message, () => []).push(problem);

  let position = 0;
  const entries = few([...repeats], LISTED, ([message, { length }]) => {
    const [headline = '', ...rest] = message.split('\n');
    const times = length > 1 ? ` (${length} times)` : '';
    const details = ++position <= EXPLAINED_IN_FULL ? rest.map((line) => indent(line, '   ')) : [];
    return [`${position}. ${headline}${times}`, ...details].join('\n');
  });
  const heading = `QueryMock found ${plural(repeats.size, 'problem')}:`;
  const error = blameCaller(new QueryMockError([heading, ...entries].join('\n\n')));

  const compared = problems.find((it): it is QueryMockError => 'expected' in it);
  if (compared) Object.assign(error, { actual: compared.actual, expected: compared.expected });
  const cause = problems.find((problem) => problem.cause !== undefined)?.cause;
  return cause === undefined ? error : Object.defineProperty(error, 'cause', { value: cause });
}

export function unusedMocks(state: MockState): Error[] {
  const hints = state.log.count + state.problems.length === 0 ? state.hints() : [];
  // One array may go to several providers, and StrictMode builds each provider twice.
  const used = new Set(state.provided.filter(({ log }) => log.count > 0).map((it) => it.response));
  const provided = state.provided.filter(({ response }) => used.size < used.add(response).size);
  return [...state.registry.all, ...provided]
    .filter((mock) => mock.log.count === 0)
    .map((mock, index) => {
      const lines = [
        `The ${mock.describe()} was never called.`,
        ...rivalOf(mock, state),
        ...(index === 0 ? hints : []),
      ];
      return new QueryMockError(lines.join('\n\n'));
    });
}

/** Two mocks with no limit on their uses are not a sequence: the newer one takes every call. */
function rivalOf(mock: Mock, { registry }: MockState): string[] {
  if (mock.uses !== Infinity || mock.response) return [];
  const rival = registry.alike(mock).findLast((it) => it.uses === Infinity && it.log.count > 0);
  if (!rival) return [];
  return [
    `The one at ${rival.site()} answered instead. To answer in turn, give the first times: 1.`,
  ];
}
