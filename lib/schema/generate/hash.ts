// Every generated value derives from these two functions and ends up in users' snapshots, so
// nothing in this folder may change what it returns. spec/schema/generated-values pins a sample.

/** Two numbers, scrambled into one unsigned 32-bit number. */
export function mix(seed: number, value: number): number {
  let state = Math.imul(seed ^ 0x2c1b3c6d, 0x297a2d39) + Math.imul(value + 1, 0x9e3779b1);
  state = Math.imul(state ^ (state >>> 16), 0x7feb352d);
  state = Math.imul(state ^ (state >>> 15), 0x846ca68b);
  return (state ^ (state >>> 16)) >>> 0;
}

export function hashText(seed: number, text: string): number {
  let state = seed;
  for (let index = 0; index < text.length; index++) {
    state = Math.imul(state ^ text.charCodeAt(index), 0x01000193);
    state ^= state >>> 13;
  }
  return mix(state, text.length);
}

export const pick = <T>(choices: readonly T[], n: number): T => choices[n % choices.length] as T;

const fourDigits = (half: number) => (half | 0x10000).toString(16).slice(1);

export function hex(n: number, digits: number): string {
  let text = '';
  for (let part = 0; text.length < digits; part++) {
    // In halves, as only small integers are quick to print.
    const word = mix(n, part);
    text += fourDigits(word >>> 16) + fourDigits(word & 0xffff);
  }
  return text.slice(0, digits);
}

/** In the form of version 4. Different 32-bit numbers give different UUIDs. */
export function uuid(n: number): string {
  return hex(n, 30).replace(/(.{8})(.{4})(.{3})(.{3})/, '$1-$2-4$3-a$4-');
}

/** True for this share of all seeds. */
export const fallsInShare = (seed: number, share: number): boolean =>
  mix(seed, 13) / 2 ** 32 < share;
