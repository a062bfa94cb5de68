import type { Lifetime } from '../timing/lifetime';

/** Holds a mock's replies. It counts the parts let through, so a release may precede the request. */
export class HeldReplies {
  #released = 0;
  #failure: Error | undefined;
  readonly #waiting = new Set<() => void>();

  release(parts: number): void {
    this.#released += parts;
    this.#wake();
  }

  reject(error: Error): void {
    this.#failure ??= error;
    this.#wake();
  }

  /** Resolves once part number `index` may go. Stays pending if one of the lifetimes ends first. */
  pass(index: number, lifetimes: readonly Lifetime[]): Promise<void> {
    return new Promise((resolve, reject) => {
      if (lifetimes.some(({ ended }) => ended)) return;
      const leave = () => {
        this.#waiting.delete(check);
        stops.forEach((stop) => stop());
      };
      const check = () => {
        if (this.#released > index) resolve();
        else if (this.#failure) reject(this.#failure);
        else return;
        leave();
      };
      const stops = lifetimes.map((lifetime) => lifetime.onEnd(leave));
      this.#waiting.add(check);
      check();
    });
  }

  #wake(): void {
    for (const check of this.#waiting) check();
  }
}
