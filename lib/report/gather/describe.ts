// Turns what one test is told into a finding, which other tests may share. Loaded with the first.
import { argumentsByPath } from '../../documents/arguments';
import { listOf } from '../../messages/show';
import type { MockedResponse } from '../../mocks/apollo/types';
import type { Mock } from '../../mocks/mock';
import type { PendingOperation } from '../../mocks/pending-operation';
import type { Finding as Fault } from '../../mocks/warnings';
import type { Finding, Test } from '../report';
import { hider } from './secrets';

/** By the first line of a miss's explanation. Baselines store each `cause`. */
const missCauses = [
  {
    sign: /variables differ|refused the variables|for the same request/,
    cause: 'variables',
    problem: 'was sent with variables that no mock has',
    fix: 'Correct the nearest mock, or add one.',
    showsNearest: true,
  },
  {
    sign: /arguments differ/,
    cause: 'arguments',
    problem: 'was sent with arguments that no mock has',
    fix: 'Correct the nearest mock, or add one.',
    showsNearest: true,
  },
  {
    sign: /is used up/,
    cause: 'used up',
    problem: 'was sent again after its mock was used up',
    fix: 'Raise the mock\'s "times" or "maxUsageCount", or find why the app sends it again.',
  },
  {
    sign: /document differs/,
    cause: 'document',
    problem: "selects other fields than its mock's document",
    fix: 'Correct the nearest mock.',
    showsNearest: true,
  },
  {
    sign: /its mock is for a/,
    cause: 'kind',
    problem: 'has a mock for another kind of operation',
    fix: 'Correct the mock\'s "operation" or its document.',
  },
  {
    sign: /not valid for the schema/,
    cause: 'invalid',
    problem: 'is not valid for the schema',
    fix: 'Correct the operation or its variables, or bring the schema up to date.',
  },
];

const noMock = {
  cause: 'no mock',
  problem: 'has no mock',
  fix: 'Mock it in these tests, or once for all in a set-up file.',
  showsNearest: false,
};

export interface Origin {
  operation: string;
  test: Test;
}

export function miss(error: Error, call: PendingOperation, { operation, test }: Origin): Finding {
  const { state, variables, link } = call;
  // The explanation shows how their values differ.
  const mocks = [...state.registry.aimedAt(call.operation, variables), ...(link?.mocks ?? [])];
  const documents = state.registry.visible.flatMap(({ target }) =>
    target.by === 'content' ? (target.operation ?? []) : [],
  );
  const hide = hider(call, [
    mocks.map(valuesOf),
    documents.map((it) => [...argumentsByPath(it, {}).values()]),
  ]);
  const [headline = ''] = error.message.split('\n', 1);
  const { cause, problem, fix, showsNearest } =
    missCauses.find(({ sign }) => sign.test(headline)) ?? noMock;
  const explanation = hide(error.message);
  const nearest = showsNearest && /^Nearest mocks?:\n.*\n +(.*)/m.exec(explanation)?.[1];
  return {
    kind: 'miss',
    operation,
    message: `The ${call.operation.kind} "${operation}" ${problem}.\n\n${explanation}`,
    count: 1,
    tests: [test],
    fix: nearest ? `${fix.slice(0, -1)} (${nearest}).` : fix,
    causes: [cause],
  };
}

const valuesOf = ({ config, response }: Mock) =>
  response ? (response as MockedResponse).request.variables : [config.variables, config.args];

export function fixtures(
  faults: readonly Fault[],
  body: unknown,
  call: PendingOperation,
  origin: Origin,
): Finding[] {
  const hide = hider(call, body);
  return faults.map((fault) => fixture(fault, origin, hide));
}

/** A warning reads "In the mock for … (its place), the problem. The fix." */
export function fixture(
  fault: Fault,
  { operation, test }: Origin,
  hide = (text: string) => text,
): Finding {
  const message = hide(fault.describe().message);
  const said = message.replace(
    /^In the (?:"(?:[^"\\]|\\.)*"|[^"])*?\), | The same goes for .*$/g,
    '',
  );
  const [problem = ''] = /^(?:"(?:[^"\\]|\\.)*"|.)*?(?:\.(?= [A-Z"])|$)/m.exec(said) ?? [];
  const causes = causesOf(fault);
  // What it leads to is left to the explanation, so that the point fits one line.
  const headline = missingFields(causes) ?? problem.replace(/, so (a|the) .*/, '.');
  return {
    kind: 'fixture',
    operation,
    message: `In "${operation}", ${headline}\n\n${message}`,
    count: 1,
    tests: [test],
    fix: said
      .slice(problem.length)
      .replace(/ The \w+ has .*? does not select\./, '')
      .trim(),
    causes,
  };
}

function missingFields(causes: readonly string[]): string | undefined {
  const paths = causes
    .flatMap((it) => /^absent (.*)/.exec(it)?.[1] ?? [])
    .map((it) => it.split('.'));
  const owner = paths[0]?.slice(0, -1);
  if (!owner) return undefined;
  const where = owner.length > 3 ? `…${owner.slice(-2).join('.')}` : owner.join('.');
  const names = paths.map((path) => String(path.at(-1)));
  const shown = names.length > 4 ? [...names.slice(0, 3), `${names.length - 3} more`] : names;
  return `${where || 'the data'} is missing ${listOf(shown)}.`;
}

/** One for each missing field, so that adding some of them makes no new finding. */
function causesOf({ key }: Fault): string[] {
  if (key.startsWith('absent ')) return key.split(',');
  // Some keys are the problem's own words, which go on to quote data.
  return [key.replace(/(:|,|\. | has .* as its).*/s, '')];
}
