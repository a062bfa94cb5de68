import { distance } from 'fastest-levenshtein';
import { few } from './show';

function gap(name: string, candidate: string): number {
  // Cut off, since a name comes from a request and the distance takes quadratic time.
  const [one, other] = [name.slice(0, 200).toLowerCase(), candidate.slice(0, 200).toLowerCase()];
  const edits = distance(one, other);
  const contained =
    Math.min(one.length, other.length) > 2 && (one.includes(other) || other.includes(one));
  return contained ? Math.min(edits, 2 + edits / 100) : edits;
}

export function byNearness(name: string, candidates: Iterable<string>): string[] {
  return Array.from(candidates, (candidate) => ({ candidate, gap: gap(name, candidate) }))
    .sort((one, other) => one.gap - other.gap)
    .map(({ candidate }) => candidate);
}

/** The nearest candidate, if it is close enough to be a slip. */
export function likelySlip(name: string, candidates: Iterable<string>): string | undefined {
  const [nearest] = byNearness(name, candidates);
  const close = nearest !== undefined && gap(name, nearest) < Math.max(3, name.length * 0.45);
  return close ? nearest : undefined;
}

/** ` Did you mean "x"?`, or nothing. */
export function didYouMean(name: string, candidates: Iterable<string>): string {
  const slip = likelySlip(name, candidates);
  return slip === undefined ? '' : ` Did you mean "${slip}"?`;
}

/** The likely slip, then the valid names, nearest first: ` Did you mean "a"? Valid keys: a, b.` */
export function suggest(name: string, candidates: readonly string[], noun: string): string {
  const choices = few(byNearness(name, candidates), 12, String).join(', ');
  return `${didYouMean(name, candidates)} Valid ${noun}: ${choices || 'none'}.`;
}
