import { argumentsByPath } from '../documents/arguments';
import type { Operation } from '../documents/parse';
import { scopeOf, usedVariables } from '../documents/selection';
import { likelySlip } from '../messages/nearest';
import { shorten, show } from '../messages/show';
import type { Mock } from '../mocks/mock';
import type { Incoming } from '../protocol/operation';
import { type Difference, fits } from '../values/differences';

/** What happened to a variable between the app and the wire, where a difference shows it. */
export function whyVariableDiffers(
  { path, expected, actual }: Difference,
  { config, response }: Mock,
  operation: Operation,
): string | undefined {
  const last = String(path.at(-1));
  if (path.length > 1 && config.ignoreThesePropertiesInVariables?.includes(last)) {
    const whole = path.map((key) => (typeof key === 'number' ? '*' : key)).join('.');
    return `To ignore ${show(last)} here, give its whole path: ${show(whole)}.`;
  }
  if (actual !== undefined && expected !== undefined) return undefined;

  const isKnown = path.length === 1 && operation.document.text !== '';
  const reason = isKnown ? fromDocument(last, expected, actual, operation) : undefined;
  if (reason) return reason;
  if (expected === null)
    return 'A variable that is undefined does not travel, and null is not absent.';
  if (actual === undefined || response) return undefined;
  return '"variables" must list all that is sent, apart from "ignoreThesePropertiesInVariables".';
}

function fromDocument(name: string, expected: unknown, actual: unknown, operation: Operation) {
  const declared = (operation.node.variableDefinitions ?? []).map((it) => it.variable.name.value);
  const fallback = scopeOf(operation, {}).variables[name];
  const variable = `$${shorten(name, 40)}`;

  if (actual !== undefined) {
    return fallback !== undefined && fits(fallback, actual)
      ? `That is the default of ${variable}, which a client such as Apollo fills in. Add it to the mock.`
      : undefined;
  }
  if (name.startsWith('$')) return `Write ${show(name.slice(1))}, without the "$".`;
  if (!declared.includes(name)) {
    const slip = likelySlip(name, declared);
    const fix = slip ? `Did you mean $${slip}?` : 'Declare it, or leave it out of the mock.';
    return `The operation does not declare ${variable}, so a client such as Apollo drops it. ${fix}`;
  }
  if (fallback !== undefined) {
    const fix = fits(expected, fallback)
      ? 'Leave it out of the mock.'
      : 'The client sent no other.';
    return `${variable} has the default ${show(fallback, 60)}, and a default does not travel. ${fix}`;
  }
  return usedVariables(operation.document.ast).has(name)
    ? undefined
    : `The operation never uses ${variable}, so a client such as Apollo drops it. Leave it out of the mock.`;
}

/** What `args` may have been taken for, where a difference shows it. */
export function whyArgumentDiffers(
  { path, expected, actual }: Difference,
  { operation, variables }: Incoming,
): string | undefined {
  if (expected === undefined)
    return '"args" must list all that the field is given, apart from "ignoreThesePropertiesInVariables".';
  if (actual !== undefined || path.length !== 1) return undefined;
  const name = String(path[0]);
  const [below] =
    [...argumentsByPath(operation, variables)].find(
      ([field, uses]) => field.includes('.') && uses.some((args) => Object.hasOwn(args, name)),
    ) ?? [];
  return (
    below &&
    `${show(name)} is given to ${shorten(below, 100)}, and "args" are a root field's. Match the whole document with "query".`
  );
}
