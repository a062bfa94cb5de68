// What a test failed with by itself. A miss is shown once, and with that failure if there is one.
import { jestErrors } from '../platform/jest';
import { type Dictionary, isArray, isError, isObject } from '../values/kinds';

/** The messages of errors and their causes, as runners print those too. */
export function textOf(failure: unknown, depth = 0): string {
  if (depth > 5) return '';
  if (isArray(failure)) return failure.map((it) => textOf(it, depth + 1)).join('\n');
  if (!isObject(failure)) return '';
  return `${String(failure.message)}\n${textOf(failure.cause, depth + 1)}`;
}

/** A test that failed by itself most likely did so because of the miss, so it is shown there. */
export function explainFailure(failure: unknown, problem: Error): unknown {
  if (!isError(failure)) return Object.defineProperty(problem, 'cause', { value: failure });
  const { message, stack } = failure;
  const explained = `${message}\n\n${problem.message}`;
  Reflect.defineProperty(failure, 'message', { value: explained });
  Reflect.set(
    failure,
    'stack',
    stack?.replace(message, () => explained),
  );
  return failure;
}

const below = (value: unknown, key: string) => (isObject(value) ? value[key] : undefined);

/** The test, given the argument of a Vitest hook. That is a function with properties. */
export const vitestTask = (context: unknown): unknown => (Object(context) as Dictionary).task;

/** The errors of the test that has just run, in Vitest, node:test and Jest. */
export function errorsOfTest(hookArgument: unknown): unknown {
  const task = vitestTask(hookArgument);
  if (task) return below(below(task, 'result'), 'errors');
  if (isObject(hookArgument)) return below(hookArgument.error, 'cause');
  // Jest has no public way to them. Should this give nothing, a miss is merely shown twice.
  return jestErrors(globalThis);
}
