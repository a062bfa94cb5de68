import { hex, mix, pick, uuid } from './hash';
import { adjectives, firstNames, lastNames, nouns, places, verbs } from './words';

/**
 * Makes one value. `n` stands for the field, and counts up along a list, so that neighbours differ.
 * `owner` stands for the object, so that its name and email, or its city and country, agree.
 */
export type Generator = (n: number, owner: number) => unknown;

const capitalize = (word: string) => word.charAt(0).toUpperCase() + word.slice(1);

/** Each pair of words is put together once, as most generated text is made of these. */
function pairs(join: (adjective: string, noun: string) => string): (n: number) => string {
  const made: string[][] = [];
  return (n) => {
    const row = mix(n, 1) % adjectives.length;
    const column = n % nouns.length;
    return ((made[row] ??= [])[column] ??= join(pick(adjectives, row), pick(nouns, column)));
  };
}

const pair = pairs((adjective, noun) => `${adjective} ${noun}`);
const phrase = pairs((adjective, noun) => `${capitalize(adjective)} ${noun}`);
const title = pairs((adjective, noun) => `${capitalize(adjective)} ${capitalize(noun)}`);
const slug = pairs((adjective, noun) => `${adjective}-${noun}`);
const first = (owner: number) => pick(firstNames, owner);
const last = (owner: number) => pick(lastNames, mix(owner, 2));
const handle = (owner: number, joint: string) => (first(owner) + joint + last(owner)).toLowerCase();
const sentence = (n: number) => `The ${pair(n)} ${pick(verbs, mix(n, 3))} the ${pair(mix(n, 4))}.`;

export const between = (min: number, max: number) => (n: number) => min + (n % (max - min + 1));
export const decimal = (min: number, max: number) => (n: number) =>
  between(min * 100, max * 100)(n) / 100;
export const oneOf =
  (...choices: unknown[]) =>
  (n: number) =>
    pick(choices, n);
const place = (column: number) => (_: number, owner: number) => pick(places, owner)[column];

export const text = {
  firstName: (_, owner) => first(owner),
  lastName: (_, owner) => last(owner),
  fullName: (_, owner) => `${first(owner)} ${last(owner)}`,
  someone: (n) => `${first(n)} ${last(n)}`,
  username: (_, owner) => `${handle(owner, '')}${mix(owner, 5) % 100}`,
  email: (_, owner) => `${handle(owner, '.')}${mix(owner, 5) % 100}@example.com`,
  // 555-0100 to 555-0199 are set aside for fiction.
  phone: (n) => `+1202555${String(100 + (n % 100)).padStart(4, '0')}`,
  title: (_, owner) => title(owner),
  phrase,
  company: (n) => `${capitalize(pick(nouns, n))} ${pick(['Labs', 'Works', 'Group'], mix(n, 6))}`,
  word: (n) => pick(nouns, n),
  slug: (_, owner) => slug(owner),
  sentence,
  paragraph: (n) => `${sentence(n)} ${sentence(mix(n, 7))}`,
  html: (n) => `<p>${sentence(n)}</p>`,
  url: (n, owner) => `https://example.com/${slug(owner)}/${n % 10_000}`,
  image: (n) => `https://example.com/images/${hex(n, 8)}.png`,
  path: (n, owner) => `/${pick(nouns, n)}/${slug(owner)}`,
  fileName: (n) => `${slug(n)}.txt`,
  domain: (n) => `${pick(nouns, n)}.example.com`,
  // This range is set aside for documentation.
  ip: (n) => `192.0.2.${1 + (n % 254)}`,
  street: (n) => `${1 + (n % 199)} ${capitalize(pick(nouns, mix(n, 8)))} Street`,
  city: place(0),
  country: place(1),
  countryCode: place(2),
  timeZone: place(3),
  postcode: (n) => String(between(10_000, 99_999)(n)),
  color: (n) => `#${hex(n, 6)}`,
  code: (n) => `${hex(n, 3).toUpperCase()}-${between(1000, 9999)(n)}`,
  digest: (n) => hex(n, 40),
  token: (n) => hex(n, 32),
  uuid,
  version: (n) => `${1 + (mix(n, 9) % 4)}.${mix(n, 10) % 12}.${n % 10}`,
  money: (n) => decimal(5, 500)(n).toFixed(2),
  base64: (n) => btoa(pair(n)),
} satisfies Record<string, Generator>;

const DAY = 86_400_000;

/** A whole second of a fixed year, so that the date does not depend on when the test runs. */
export function instantIn(year: number): (n: number) => Date {
  return (n) => new Date(Date.UTC(year, 0, 1) + (n % 365) * DAY + (mix(n, 11) % 86_400) * 1000);
}
