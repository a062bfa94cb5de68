/** Remembers what was made from a text, dropping the oldest entries when the texts outgrow it. */
export class BoundedCache<T> {
  readonly #entries = new Map<string, T>();
  readonly #most: { entries: number; characters: number };
  #characters = 0;

  constructor(most: { entries: number; characters: number }) {
    this.#most = most;
  }

  get(text: string): T | undefined {
    return this.#entries.get(text);
  }

  obtain(text: string, make: () => T): T {
    const known = this.#entries.get(text);
    if (known !== undefined) return known;

    const made = make();
    if (text.length > this.#most.characters) return made;
    this.#entries.set(text, made);
    this.#characters += text.length;
    for (const oldest of this.#entries.keys()) {
      const { entries, characters } = this.#most;
      if (this.#entries.size <= entries && this.#characters <= characters) break;
      this.#entries.delete(oldest);
      this.#characters -= oldest.length;
    }
    return made;
  }
}
