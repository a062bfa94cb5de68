export type SubscriptionEvent =
  | { type: 'next'; data: unknown }
  | { type: 'error'; errors: readonly unknown[] }
  | { type: 'complete' }
  | { type: 'disconnect' };

type Subscriber = (event: SubscriptionEvent) => void;

/** Carries a subscription mock's events to its subscribers. */
export class Subscribers {
  readonly #subscribers = new Set<Subscriber>();
  /** What was pushed before anyone subscribed. Later, an event with no audience is dropped. */
  #backlog: SubscriptionEvent[] | undefined = [];

  get subscriberCount(): number {
    return this.#subscribers.size;
  }

  push(event: SubscriptionEvent): void {
    this.#backlog?.push(event);
    for (const subscriber of [...this.#subscribers]) subscriber(event);
  }

  subscribe(subscriber: Subscriber): void {
    const backlog = this.#backlog ?? [];
    this.#backlog = undefined;
    this.#subscribers.add(subscriber);
    for (const event of backlog) if (this.#subscribers.has(subscriber)) subscriber(event);
  }

  unsubscribe(subscriber: Subscriber): void {
    this.#subscribers.delete(subscriber);
  }
}
