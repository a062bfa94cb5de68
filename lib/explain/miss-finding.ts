// A request that no mock answered, or that no server would, as a finding.
import type { GraphQLFormattedError } from 'graphql';
import { operationName } from '../documents/name';
import { describeGraphQLError, type Operation } from '../documents/parse';
import { escapeControls, few, indent, shorten } from '../messages/show';
import type { Finding, MissCode } from '../mocks/finding';

const CORRECT_OR_ADD = 'Correct the nearest mock, or add one';

/** What completes `The query "User"`, and the remedy. */
const wordings = {
  'no-mock': ['has no mock', 'Mock it in these tests, or once for all in a set-up file'],
  'variables-differ': ['was sent with variables that no mock has', CORRECT_OR_ADD],
  'arguments-differ': ['was sent with arguments that no mock has', CORRECT_OR_ADD],
  'request-differs': ['was sent in a request that its mock does not match', CORRECT_OR_ADD],
  'document-differs': ["selects other fields than its mock's document", 'Correct the nearest mock'],
  'kind-differs': [
    'has a mock for another kind of operation',
    'Correct the mock\'s "operation" or its document',
  ],
  'used-up': ['was sent again after its mock was used up', 'Find why the app sends it again'],
  'invalid-operation': [
    'is not valid for the schema',
    'Correct it, or bring the schema up to date',
  ],
} satisfies Partial<Record<MissCode, [string, string]>>;

export interface Cause extends Pick<Finding, 'path' | 'expected' | 'found'> {
  code: keyof typeof wordings;
  /** In place of the code's own. */
  remedy?: string;
  /** The first thing that is wrong. */
  nearest?: string | undefined;
}

type Sent = Omit<Operation, 'document'>;

export function missFinding(sent: Sent, cause: Cause, message: string): Finding {
  const { code, path, expected, found, nearest } = cause;
  const [problem, usual] = wordings[code];
  const operation = operationName(sent);
  const summary = `The ${sent.kind} "${operation}" ${problem}.`;
  const remedy = `${cause.remedy ?? usual}${nearest ? ` (${nearest})` : ''}.`;
  return { code, operation, path, expected, found, summary, remedy, message };
}

export function invalidFinding(sent: Sent, errors: readonly GraphQLFormattedError[]): Finding {
  const { name, kind } = sent;
  const label = name ? `${kind} "${shorten(name, 100)}"` : `anonymous ${kind}`;
  const list = indent(few(errors, 5, describeGraphQLError).join('\n'));
  const message = escapeControls(`The ${label} is not valid for the schema:\n${list}`);
  const remedy = `${errors[0]?.message ?? ''} ${wordings['invalid-operation'][1]}`;
  return missFinding(sent, { code: 'invalid-operation', remedy }, message);
}

/** For a request that holds no operation to run. `name` is what it calls its operation, if anything. */
export function requestFinding(
  code: 'refused' | 'misdirected',
  text: string,
  name?: string,
  reason = text,
): Finding {
  const operation = name ? shorten(name, 100) : '(unknown)';
  const request = name ? `The request for "${operation}"` : 'A request';
  const problem =
    code === 'refused' ? 'would be refused by a server' : 'did not reach the QueryMock';
  // Each of these reasons ends in its fix, or is a syntax error with its place.
  const remedy = escapeControls(reason.split('\n', 1).join());
  const message = escapeControls(text);
  return { code, operation, summary: `${request} ${problem}.`, remedy, message };
}
