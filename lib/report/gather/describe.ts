// Turns what one test is told into a finding, which other tests may share. Loaded with the first.
import type { PendingOperation } from '../../mocks/pending-operation';
import type { Finding as Fault } from '../../mocks/warnings';
import type { Finding, Test } from '../report';
import { hider } from './secrets';

/** By the first line of a miss's explanation. Baselines store each `cause`. */
const missCauses = [
  {
    sign: /variables differ|refused the variables/,
    cause: 'variables',
    problem: 'was sent with variables that no mock has',
    fix: 'Give its mock the variables that the app sends, or add a mock for them.',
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
    fix: "Give the mock the app's own document.",
  },
  {
    sign: /its mock is for a/,
    cause: 'kind',
    problem: 'has a mock for another kind of operation',
    fix: 'Correct the mock\'s "operation" or its document.',
  },
];

const noMock = {
  cause: 'no mock',
  problem: 'has no mock',
  fix: 'Mock it in these tests, or once for all in a set-up file.',
};

type Hide = (text: string) => string;

export function miss(error: Error, call: PendingOperation, operation: string, test: Test): Finding {
  const { state, variables } = call;
  const expected = state.registry
    .aimedAt(call.operation, variables)
    .map(({ matcher }) => matcher?.sides?.(variables, call.operation).expected);
  const hide = hider(call, expected);
  const [headline = ''] = error.message.split('\n', 1);
  const { cause, problem, fix } = missCauses.find(({ sign }) => sign.test(headline)) ?? noMock;
  return {
    kind: 'miss',
    operation,
    message: `The ${call.operation.kind} "${operation}" ${problem}.\n\n${hide(error.message)}`,
    count: 1,
    tests: [test],
    fix,
    causes: [cause],
  };
}

export function fixtures(
  faults: readonly Fault[],
  body: unknown,
  call: PendingOperation,
  operation: string,
  test: Test,
): Finding[] {
  const hide = hider(call, body);
  return faults.map((fault) => fixture(fault, operation, test, hide));
}

/** A warning reads "In the mock for … (its place), the problem. The fix." */
export function fixture(fault: Fault, operation: string, test: Test, hide: Hide = String): Finding {
  const message = hide(fault.describe().message);
  const said = message.replace(/^In the .*?\), | The same goes for .*$/g, '');
  const [problem = ''] = /^(?:"(?:[^"\\]|\\.)*"|.)*?(?:\.(?= [A-Z"])|$)/m.exec(said) ?? [];
  return {
    kind: 'fixture',
    operation,
    message: `In "${operation}", ${problem}\n\n${message}`,
    count: 1,
    tests: [test],
    fix: said.slice(problem.length).trim(),
    // Some keys are the problem's own words, which go on to quote data.
    causes: [fault.key.replace(/(:|,|\. | has .* as its).*/s, '')],
  };
}
