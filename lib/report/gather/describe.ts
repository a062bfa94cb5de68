// Turns what one test is told into a finding, which other tests may share. Loaded with the first.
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
};

export interface Origin {
  operation: string;
  test: Test;
}

export function miss(error: Error, call: PendingOperation, { operation, test }: Origin): Finding {
  const { state, variables, link } = call;
  // The explanation shows how their variables differ.
  const mocks = [...state.registry.aimedAt(call.operation, variables), ...(link?.mocks ?? [])];
  const hide = hider(call, mocks.map(variablesOf));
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

const variablesOf = ({ config, response }: Mock) =>
  response ? (response as MockedResponse).request.variables : config.variables;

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
  const said = message.replace(/^In the .*?\), | The same goes for .*$/g, '');
  const [problem = ''] = /^(?:"(?:[^"\\]|\\.)*"|.)*?(?:\.(?= [A-Z"])|$)/m.exec(said) ?? [];
  return {
    kind: 'fixture',
    operation,
    message: `In "${operation}", ${problem}\n\n${message}`,
    count: 1,
    tests: [test],
    fix: said.slice(problem.length).trim(),
    causes: causesOf(fault),
  };
}

/** One for each missing field, so that adding some of them makes no new finding. */
function causesOf({ key }: Fault): string[] {
  if (key.startsWith('absent ')) return key.split(',');
  // Some keys are the problem's own words, which go on to quote data.
  return [key.replace(/(:|,|\. | has .* as its).*/s, '')];
}
