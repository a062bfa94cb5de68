import { rootFieldNames } from '../documents/selection';
import type { Comparison } from '../messages/assertion';
import { byNearness, didYouMean } from '../messages/nearest';
import { few, indent, plural, shorten, show, showDifference } from '../messages/show';
import { operationLabel } from '../recording/graphql-recorder';
import { type Difference, differences } from '../values/differences';
import type { Dictionary } from '../values/kinds';
import type { Exchange } from './exchange';
import { QueryMockError } from './failures';
import type { Mock } from './mock';
import { HIDDEN, hideSecrets, withoutSecrets } from './secrets';
import { suggestMock } from './suggest-mock';
import { contentOf, describeTarget } from './target';

interface Diagnosis {
  /** Completes "No mock for query X: …". */
  headline: string;
  details: string[];
  sides?: Comparison;
}

/** Why one mock that is aimed at the operation did not answer it. */
interface Verdict extends Diagnosis {
  mock: Mock;
  distance: number;
}

const MOCKS_LISTED = 3;
const DIFFERENCES_LISTED = 5;

/** Says why no mock answered, which came nearest, and what to paste to fix it. */
export function explainMiss(exchange: Exchange): QueryMockError {
  const { state, operation, record, request } = exchange;
  const variables = hideSecrets(exchange.variables, request) as Dictionary;
  const aimed = state.registry.aimedAt(operation, exchange.variables);
  const { headline, details, sides } =
    aimed.length > 0 ? noneAccepts(aimed, exchange) : unknownOperation(exchange);

  const paragraphs = [
    `No mock for ${operationLabel(record)}: ${headline}`,
    [`Variables sent: ${show(variables, 200)}`, ...undeclaredVariables(exchange)].join('\n'),
    ...details,
    `To answer this request, add:\n\n${indent(suggestMock(exchange, variables))}`,
  ];
  const error = new QueryMockError(withoutSecrets(paragraphs.join('\n\n'), request));
  // Our own frames, and nock's, would only push the explanation off the screen.
  error.stack = `${error.name}: ${error.message}`;
  return Object.assign(error, sides);
}

function noneAccepts(mocks: Mock[], exchange: Exchange): Diagnosis {
  const verdicts = mocks
    .map((mock) => judge(mock, exchange))
    .sort((a, b) => a.distance - b.distance);
  const entries = few(verdicts, MOCKS_LISTED, ({ mock, details }) =>
    [`${describeTarget(mock.target)} at ${mock.site()}`, indent(details.join('\n'))].join('\n'),
  );
  const title = mocks.length > 1 ? 'Nearest mocks' : 'Nearest mock';
  return { ...(verdicts[0] as Verdict), details: [`${title}:\n${indent(entries.join('\n'))}`] };
}

function judge(mock: Mock, { operation, variables, request }: Exchange): Verdict {
  const { kind = operation.kind } = mock.target;
  if (kind !== operation.kind) {
    const details = [`answers only a ${kind}, and this is a ${operation.kind}`];
    return { mock, distance: 1000, headline: `its mock is for a ${kind}.`, details };
  }

  const compared = mock.matcher?.sides?.(variables);
  const found = compared ? differences(compared.expected, compared.actual, 50) : [];
  const usedUp = mock.usesLeft === 0;
  if (compared && found.length > 0) {
    const hide = (value: unknown, key = '') =>
      (hideSecrets({ [key]: value }, request) as Dictionary)[key];
    const details = few(found, DIFFERENCES_LISTED, ({ path, expected, actual }) => {
      const sent = hide(actual, String(path.at(-1)));
      return showDifference({
        path,
        expected: sent === HIDDEN ? sent : hide(expected),
        actual: sent,
      });
    });
    const slips = found.filter(differsOnlyInType);
    return {
      mock,
      distance: found.length - slips.length / 2 + (usedUp ? 0.25 : 0),
      headline: 'the variables differ.',
      details: usedUp ? [...details, 'and it is used up'] : details,
      get sides() {
        return { expected: hide(compared.expected), actual: hide(compared.actual) };
      },
    };
  }
  if (usedUp) {
    const advice = 'raise "times", or leave out "times" and "persist" for any number';
    const details = [`used up after ${plural(mock.uses, 'call')}: ${advice}`];
    return { mock, distance: 0, headline: 'its mock is used up.', details };
  }
  const details = ['matchVariables returned false'];
  return { mock, distance: 0.9, headline: 'matchVariables refused the variables.', details };
}

/** As 7 and "7" do: the likeliest slip of all. */
function differsOnlyInType({ expected, actual }: Difference): boolean {
  return show(expected).replaceAll('"', '') === show(actual).replaceAll('"', '');
}

function unknownOperation({ state, operation }: Exchange): Diagnosis {
  const mocks = state.registry.all;
  if (mocks.length === 0) {
    const details = ['setup() and reset() drop every mock, so register mocks after them.'];
    return { headline: 'no mocks are registered.', details };
  }

  const { name } = operation;
  const sought = name ?? rootFieldNames(operation).join(' ');
  const byKey = new Map(mocks.map((mock) => [String(mock.target.key), mock]));
  const nearest = byNearness(name ?? contentOf(operation), byKey.keys());
  const entries = few(nearest, MOCKS_LISTED + 2, (key) => {
    const mock = byKey.get(key) as Mock;
    return `${describeTarget(mock.target)} at ${mock.site()}`;
  });
  const names = mocks.flatMap(({ target }) =>
    target.by === 'name' || target.by === 'field' ? target.key : [],
  );
  const problem = name
    ? 'the name is unknown.'
    : `no "field" or "query" mock fits its selection of ${shorten(sought, 100)}.`;
  return {
    headline: problem + didYouMean(sought, new Set(names)),
    details: [`Registered mocks, nearest first:\n${indent(entries.join('\n'))}`],
  };
}

function undeclaredVariables({ operation, variables }: Exchange): string[] {
  const declared = new Set(operation.node.variableDefinitions?.map((it) => it.variable.name.value));
  const extra = Object.keys(variables).filter((name) => !declared.has(name));
  const names = few(extra, 5, (name) => `$${shorten(name, 40)}`).join(', ');
  return names
    ? [`The operation does not declare ${names}, so a real server would ignore it.`]
    : [];
}
