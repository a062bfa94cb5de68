import { parseDocument, pickOperation } from '../../documents/parse';
import { few, indent, showDifference } from '../../messages/show';
import type { Call } from '../../mocks/recording';
import { copy } from '../../values/copy';
import { type Difference, differences } from '../../values/differences';
import { credentialsIn } from '../../secrets/credentials';
import { dropLoneConditions } from '../meaning';
import { Redaction, type RedactOptions } from '../redact';
import type { Entry, Question } from './catalogue';

/** With the call's own credentials. */
export function redactionFor(
  { request }: Call,
  options: RedactOptions,
  marker?: string,
): Redaction {
  return new Redaction(options, marker).addCredentials(
    credentialsIn(request.headers, request.url.search),
  );
}

/** The operation and the variables, without what a recording would not hold. */
export function shownCall({ operation, variables: sent }: Call, redaction: Redaction) {
  const { query, variables } = redaction.request(operation.document, sent);
  return {
    operation: query ? pickOperation(parseDocument(query, Infinity), operation.name) : operation,
    variables,
  };
}

/**
 * How the nearest recording differs from a question, as zero or one paragraphs.
 * `blanked` takes the secrets out of an entry that holds them.
 */
export function nearestRecording(
  entries: Iterable<Entry>,
  question: Question,
  blanked?: (entry: Entry) => Question,
): string[] {
  let nearest: { entry: Entry; found: Difference[]; distance: number } | undefined;
  for (const entry of entries) {
    const found = obstacles(entry, question);
    const sharesNothing = found.some(({ path }) => path.length <= 2);
    const distance =
      found.length + (entry.name === question.name ? 0 : 100) + (sharesNothing ? 1000 : 0);
    if (distance < (nearest?.distance ?? Infinity)) nearest = { entry, found, distance };
  }
  if (!nearest) return [];
  const shown = blanked ? obstacles(blanked(nearest.entry), question) : nearest.found;
  const lines = few(shown, 5, (difference) => {
    const path = difference.path.slice(difference.path.length > 1 ? 1 : 0);
    if (isField(difference)) return `${path.join('.')}: selected, but not recorded`;
    return showDifference({
      ...difference,
      path: path.filter((key) => key !== '$arguments'),
    }).replace(': expected ', ': recorded with ');
  });
  const name = nearest.entry.name ? `"${nearest.entry.name}"` : 'an anonymous operation';
  if (lines.length === 0 && nearest.found.length > 0) lines.push('it was sent with another secret');
  if (lines.length === 0)
    lines.push(
      'its answer fails for a field that this one leaves out, or lacks a field for some type',
    );
  return [`The nearest recording is of ${name}:\n${indent(lines.join('\n'))}`];
}

/** What the question selects beyond the first of its namesakes that differs in nothing else. */
export function fieldsGained(
  namesakes: readonly Entry[],
  question: Question,
): string[] | undefined {
  for (const entry of namesakes) {
    const found = obstacles(entry, question);
    // Two anonymous operations are one only if the new one has all that the old one had.
    if (found.every(isField) && (question.name || obstacles(question, entry).length === 0))
      return found.map(({ path }) => path.slice(1).join('.'));
  }
  return undefined;
}

function obstacles(entry: Question, question: Question): Difference[] {
  const [recorded, wanted] = [copy(entry.meaning), copy(question.meaning)];
  dropLoneConditions(recorded, wanted);
  // A field that only the recording has is no obstacle.
  return differences(recorded, wanted, 50).filter((it) => it.actual !== undefined || !isField(it));
}

const isField = ({ path }: Difference) => !path.some((key) => String(key).startsWith('$'));
