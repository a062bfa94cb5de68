type Listener = (event: Event) => unknown;

const classNames: Record<string, string | undefined> = {
  message: 'MessageEvent',
  close: 'CloseEvent',
};

/** A MessageEvent, CloseEvent or ProgressEvent, or where there is no such class, an event with its fields. */
export function eventOf(type: string, fields?: object): Event {
  const name = fields && 'loaded' in fields ? 'ProgressEvent' : classNames[type];
  const Class = Reflect.get(globalThis, name ?? '') as typeof Event | undefined;
  return Class?.prototype instanceof Event
    ? new Class(type, fields)
    : Object.assign(new Event(type), fields);
}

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
