type Listener = (event: Event) => unknown;

/** An event with the fields of a MessageEvent, CloseEvent or ProgressEvent, which Node may lack. */
export const eventOf = (type: string, fields?: object): Event =>
  Object.assign(new Event(type), fields);

/** An EventTarget that also calls its `on…` properties. */
export class Emitter extends EventTarget {
  constructor(types: readonly string[]) {
    super();
    const handlers = this as unknown as Record<string, Listener | null>;
    for (const type of types) {
      handlers[`on${type}`] = null;
      this.addEventListener(type, (event) => void handlers[`on${type}`]?.call(this, event));
    }
  }

  protected emit(type: string, fields?: object): void {
    this.dispatchEvent(eventOf(type, fields));
  }
}
