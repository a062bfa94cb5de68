import { platform } from '../platform';
import type { Lifetime } from '../timing/lifetime';

/** Tracks the requests that are being answered. */
export class RunningRequests {
  #running = 0;
  #abandonments = 0;
  #changes = 0;
  #onIdle: (() => void)[] = [];

  /** Returns the function that ends the work. A client that leaves ends it too. */
  begin(client: Lifetime): () => void {
    const abandonments = this.#abandonments;
    let hasEnded = false;
    const end = () => {
      // After `abandon`, the count no longer includes this request.
      if (!hasEnded && abandonments === this.#abandonments) this.#setRunning(this.#running - 1);
      hasEnded = true;
    };
    this.#setRunning(this.#running + 1);
    const stopWatching = client.onEnd(end);
    return () => {
      stopWatching();
      end();
    };
  }

  abandon(): void {
    this.#abandonments++;
    this.#setRunning(0);
  }

  async settled(): Promise<void> {
    for (let seen = -1; seen !== this.#changes;) {
      if (this.#running > 0) await new Promise<void>((idle) => this.#onIdle.push(idle));
      seen = this.#changes;
      // A request takes a turn or two to get here, and its reply as long to reach the client.
      for (let turn = 0; turn < 3; turn++) await platform.nextTurn();
      if (this.#running > 0) seen = -1;
    }
  }

  #setRunning(count: number): void {
    this.#running = count;
    this.#changes++;
    while (count === 0 && this.#onIdle.length > 0) this.#onIdle.shift()?.();
  }
}
