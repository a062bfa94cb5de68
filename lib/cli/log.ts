import { type GraphQLRecord, operationLabel } from '../calls/graphql-recorder';
import type { QueryMock } from '../query-mock';
import { isArray, isObject } from '../values/kinds';
import { say } from './terminal';

/** Prints a line for each operation. `afterMutation` runs first, and fails the mutation if it throws. */
export function logOperations({ settings }: QueryMock, afterMutation?: () => void): void {
  settings.onProblem = ({ message }) => say(`failed: ${message.split('\n\n', 1)[0] ?? ''}`);
  settings.onOperation = (record) => {
    if (record.operation === 'mutation') afterMutation?.();
    say(logLine(record));
  };
}

function logLine(record: GraphQLRecord): string {
  const response = record.response?.();
  const [error] = isObject(response) && isArray(response.errors) ? response.errors : [];
  const trouble = isObject(error) ? `, with errors: ${String(error.message).slice(0, 200)}` : '';
  return `${operationLabel(record)}: ${record.status ?? 'connection dropped'}${trouble}`;
}
