/** Something that ends once: a request, a test, a server. Far cheaper than an AbortController. */
export class Lifetime {
  #listeners: Set<() => void> | undefined;
  #ended = false;

  get ended(): boolean {
    return this.#ended;
  }

  /** Calls `listener` at the end, or now if that has passed. Returns the way to stop listening. */
  onEnd(listener: () => void): () => void {
    if (this.#ended) listener();
    else (this.#listeners ??= new Set()).add(listener);
    return () => this.#listeners?.delete(listener);
  }

  readonly end = (): void => {
    if (this.#ended) return;
    this.#ended = true;
    this.#listeners?.forEach((listener) => listener());
    this.#listeners = undefined;
  };
}
