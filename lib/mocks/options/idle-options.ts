import { isArray, isError, isPlainObject } from '../../values/kinds';
import type { Flaw } from '../finding';
import type { MockGraphQLConfig } from './config';

type Option = keyof MockGraphQLConfig;

const body: Option[] = ['data', 'graphqlErrors', 'extensions', 'error', 'changeServerResponse'];

/** Says which options have no effect, given the others. */
export function idleOptions(config: MockGraphQLConfig): Flaw[] {
  const flaws: Flaw[] = [];
  const idle = (options: Option[], reason: string, remedy = 'Keep one or the other.') => {
    const subjects = options.filter((option) => saysSomething(config[option]));
    if (subjects.length === 0) return;
    const names = subjects.map((option) => `"${option}"`).join(' and ');
    const problem = `${names} ${subjects.length > 1 ? 'have' : 'has'} no effect: ${reason}`;
    flaws.push({ code: 'idle-option', subjects, problem, remedy });
  };
  const { status = 200, error, matchOnVariables } = config;

  if (config.networkError) {
    idle(
      [...body, 'status', 'customHandler', 'responseHeaders'],
      '"networkError" fails the connection',
      'To fail and then reply, use two mocks, the first with times: 1.',
    );
  } else if (config.customHandler) {
    idle([...body, 'status'], '"customHandler" makes the whole reply');
  } else if (status >= 400) {
    idle(
      ['data', 'changeServerResponse'],
      `the body of a ${status} is "error" or "graphqlErrors"`,
      'For another, use "customHandler".',
    );
    if (error !== undefined) {
      const replaced: Option[] = isError(error) ? [] : ['extensions'];
      idle(['graphqlErrors', ...replaced], '"error" is the body');
    }
  } else {
    if (error !== undefined) {
      idle(
        ['error'],
        'it needs a "status" from 400 up',
        'To fail the connection use "networkError", and for errors in the reply use "graphqlErrors".',
      );
    }
    if (status === 204 || status === 205 || status === 304) {
      idle(
        ['data', 'graphqlErrors', 'extensions'],
        `a ${status} has no body`,
        'Leave out "status".',
      );
    }
  }

  const ignoring: Option[] = config.args ? [] : ['ignoreThesePropertiesInVariables'];
  if (config.matchVariables) {
    idle(['variables', ...ignoring], '"matchVariables" decides alone');
    if (matchOnVariables === false) {
      idle(['matchOnVariables'], '"matchVariables" decides alone', 'Keep one.');
    }
  } else if (matchOnVariables === false) {
    idle(['variables', ...ignoring], '"matchOnVariables: false" matches any');
  } else if (!matchOnVariables && !config.variables) {
    idle(ignoring, 'without "variables", any variables match', 'Add the ones that must match.');
  }
  if (config.persist && (config.times ?? Infinity) !== Infinity) {
    idle(['persist'], '"times" limits the uses');
  }
  return flaws;
}

/** Nothing is lost with an empty value, such as the `data: {}` that older libraries require. */
function saysSomething(value: unknown): boolean {
  if (isArray(value) || isPlainObject(value)) return Object.keys(value).length > 0;
  return value !== undefined && value !== null;
}
