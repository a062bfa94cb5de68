// Guesses from a field's name, for the mock that a miss suggests.
import type { FieldNode } from 'graphql';
import { toWords } from '../values/words';

/** The words before a qualifier: `posts` of `postsByAuthor`. */
function subjectOf(name: string): string[] {
  const words = toWords(name).split(/ +/);
  const end = words.findIndex((word, index) => index > 0 && /^(by|for|of|with)$/.test(word));
  return end < 0 ? words : words.slice(0, end);
}

const notPlural =
  /(ss|us|is|ics)$|^(alias|details|news|series|settings|stats|preferences|options)$/;
const isPlural = (word: string) =>
  /^(list|children|people|search|feed)$/.test(word) ||
  (word.endsWith('s') && !notPlural.test(word));

/** `keys` are what is selected of it: a page of items is an object, whatever its name. */
export function looksLikeList({ name, arguments: given }: FieldNode, keys: string[]): boolean {
  const last = subjectOf(name.value).at(-1) ?? '';
  if (keys.length === 0) {
    return /^(ids|tags|roles|names|labels|keywords|urls|emails|errors|permissions)$/.test(last);
  }
  if (name.value.endsWith('_by_pk')) return false;
  if (name.value === 'edges' || name.value === 'nodes') return true;
  const isPage = /^(edges|nodes|pageInfo|totalCount|aggregate)$/;
  if (keys.some((key) => isPage.test(key))) return false;
  const holdsItems = keys.some((key) => /^(items|results|data)$/.test(key));
  if (holdsItems && !keys.includes('id')) return false;
  return isPlural(last) || !!given?.some((it) => /^(first|last|limit|take)$/.test(it.name.value));
}

export const soundsAbstract = /^(Node|Actor|Entity|Error|I[A-Z][a-z].*)$|(able|Interface)$/;

/** `Post` for `allPosts`. */
export function typeNameFor(fieldName: string): string {
  const words = subjectOf(fieldName).filter((word) => !/^(all|get|my)$/.test(word));
  const name = words.map((word) => word.charAt(0).toUpperCase() + word.slice(1)).join('');
  if (!isPlural(words.at(-1) ?? '')) return name || 'Item';
  return name.replace(/ies$/, 'y').replace(/(?<=ss|x|ch|sh)es$|s$/, '');
}

const texts: [RegExp, string][] = [
  [/(^| )(at|date|datetime|time|timestamp)$/, '2024-01-15T12:00:00.000Z'],
  [/(^| )email$/, 'ada@example.com'],
  [/(^| )(url|uri|href|link|avatar|image|website)$/, 'https://example.com/'],
];
const flags =
  /^(is|has|can|should|viewer (has|can)|in) |^(ok|success|active|enabled|done|completed|published|verified|available)$/;
const numbers =
  /(^| )(count|total|amount|price|quantity|age|year|number|size|width|height|rating|score|stars|likes|views|pages|minutes|index|position)$/;

/** A value for a leaf. `type` is its scalar's name, where a schema gives it. */
export function plausibleValue(fieldName: string, type?: string): unknown {
  const words = toWords(fieldName);
  // A client that is told of more pages may go on asking for them.
  const flag = !/^has (next|previous|more)/.test(words);
  if (type === 'Boolean' || (!type && flags.test(words))) return flag;
  if (type ? /Int|Float|Long|Decimal/.test(type) : numbers.test(words)) return 1;
  if (type === 'ID' || /(^| )ids?$/.test(words)) return '1';
  const clues = [toWords(type ?? ''), words];
  return texts.find(([pattern]) => clues.some((clue) => pattern.test(clue)))?.[1] ?? fieldName;
}
