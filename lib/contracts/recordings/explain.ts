import { few, indent, showDifference } from '../../messages/show';
import { copy } from '../../values/copy';
import { type Difference, differences } from '../../values/differences';
import { dropLoneConditions } from '../meaning';
import type { Entry, Question } from './catalogue';

/** How the nearest recording differs from a question, as zero or one paragraphs. */
export function nearestRecording(entries: Iterable<Entry>, question: Question): string[] {
  let nearest: { entry: Entry; found: Difference[]; distance: number } | undefined;
  for (const entry of entries) {
    const [recorded, wanted] = [copy(entry.meaning), copy(question.meaning)];
    dropLoneConditions(recorded, wanted);
    // A field that only the recording has is no obstacle.
    const found = differences(recorded, wanted, 50).filter(
      (it) => it.actual !== undefined || !isField(it),
    );
    const sharesNothing = found.some(({ path }) => path.length <= 2);
    const distance =
      found.length + (entry.name === question.name ? 0 : 100) + (sharesNothing ? 1000 : 0);
    if (distance < (nearest?.distance ?? Infinity)) nearest = { entry, found, distance };
  }
  if (!nearest) return [];
  const lines = few(nearest.found, 5, (difference) => {
    const path = difference.path.slice(difference.path.length > 1 ? 1 : 0);
    if (isField(difference)) return `${path.join('.')}: selected, but not recorded`;
    return showDifference({
      ...difference,
      path: path.filter((key) => key !== '$arguments'),
    }).replace(': expected ', ': recorded with ');
  });
  const name = nearest.entry.name ? `"${nearest.entry.name}"` : 'an anonymous operation';
  if (lines.length === 0)
    lines.push(
      'its answer fails for a field that this one leaves out, or lacks a field for some type',
    );
  return [`The nearest recording is of ${name}:\n${indent(lines.join('\n'))}`];
}

const isField = ({ path }: Difference) => !path.some((key) => String(key).startsWith('$'));
