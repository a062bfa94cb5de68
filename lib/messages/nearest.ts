import type * as levenshtein from 'fastest-levenshtein';
import { obtain } from '../values/memo';
import { few } from './show';

let measure: typeof levenshtein.distance | undefined;

function distance(one: string, other: string): number {
  return (measure ??= (require('fastest-levenshtein') as typeof levenshtein).distance)(one, other);
}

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

const bare = (name: string) => name.replace(/[\W_]/g, '').toLowerCase();

/**
 * Much stricter than `likelySlip`, for raising an alarm: the names differ in case or punctuation,
 * or in one small letter after the first. `IBook`, `EBook` and `Book2` are not typos of `Book`.
 */
export function isTypo(one: string, other: string): boolean {
  if (one === other || Math.abs(one.length - other.length) > 3) return false;
  if (bare(one) === bare(other)) return true;
  let start = 0;
  while (one[start] === other[start]) start++;
  const [a, b] = [one.slice(start), other.slice(start)];
  const dropped = (longer: string, rest: string) =>
    /^[a-z]/.test(longer) && longer.slice(1) === rest;
  const changed = /^[a-z]/.test(b) && dropped(a, b.slice(1));
  const swapped = a === b.charAt(1) + b.charAt(0) + b.slice(2);
  return start > 0 && (dropped(a, b) || dropped(b, a) || changed || swapped);
}

/** Finds the names that are typos of a given one, in their order, without trying each. */
export function typosAmong(names: readonly string[]): (name: string) => string[] {
  // A name and its typo are the same once they are bare, or once a letter is taken out.
  const formsOf = (name: string) => [
    bare(name),
    name,
    ...Array.from(name.slice(0, 100), (_, at) => name.slice(0, at) + name.slice(at + 1)),
  ];
  const byForm = new Map<string, number[]>();
  for (const [index, name] of names.entries())
    for (const form of formsOf(name)) obtain(byForm, form, () => []).push(index);
  return (name) => {
    const near = new Set(formsOf(name).flatMap((form) => byForm.get(form) ?? []));
    const inOrder = [...near].sort((one, other) => one - other).map((at) => names[at] as string);
    return inOrder.filter((other) => isTypo(other, name));
  };
}
