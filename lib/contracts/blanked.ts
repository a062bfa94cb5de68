import { few, indent } from '../messages/show';
import { isIdentifier, type Path } from '../values/path';
import { REDACTED } from '../secrets/echoes';

/** A place that was blanked unasked, spelt as `keep` and `redact` take it. */
export interface Blanked {
  path: string;
  /** An echo holds a secret that is known from elsewhere, and `keep` does not bring it back. */
  by: 'name' | 'echo';
}

/** One spelling for all the items of a list, and for all the odd keys of a JSON scalar. */
export const asPattern = (path: Path): string =>
  path.flatMap((key) => (typeof key === 'number' ? [] : isIdentifier(key) ? key : '*')).join('.');

/** `subject` starts the sentence, and `remedy` says what to do for a value that is no secret. */
export function blankedWarning(subject: string, all: readonly Blanked[], remedy: string): string {
  const lines = few(all, 40, ({ path, by }) =>
    by === 'name' ? path : `${path} (repeats a secret)`,
  );
  const advice = all.some(({ by }) => by === 'name')
    ? `\nNames are a guess. If one is no secret, ${remedy}. A path in "redact" is blanked in silence.`
    : '';
  return `${subject} blanked these, as "${REDACTED}" or 0:\n${indent(lines.join('\n'))}${advice}`;
}
