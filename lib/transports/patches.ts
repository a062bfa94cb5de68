// The only module of the transports that changes a global, a built-in module or a class of others.

export type Undo = () => void;

/** By assignment only as a last resort, since a read-only property ignores it and a setter acts on it. */
export function define(owner: object, key: PropertyKey, value: unknown): void {
  const descriptor = { value, configurable: true, writable: true };
  if (!Reflect.defineProperty(owner, key, descriptor)) Reflect.set(owner, key, value);
}

/** Replaces a property. Undoing leaves it alone if somebody else has replaced it since. */
export function patch<Owner extends object, Key extends keyof Owner>(
  owner: Owner,
  key: Key,
  wrap: (next: Owner[Key]) => Owner[Key],
): Undo {
  const before = Object.getOwnPropertyDescriptor(owner, key);
  const value = wrap(owner[key]);
  define(owner, key, value);
  return () => {
    if (owner[key] !== value) return;
    if (before) Reflect.defineProperty(owner, key, before);
    else Reflect.deleteProperty(owner, key);
  };
}

/** Replaces a property while `step` runs. */
export function whilePatched<T>(owner: object, key: PropertyKey, value: unknown, step: () => T): T {
  const undo = patch(owner as Record<PropertyKey, unknown>, key, () => value);
  try {
    return step();
  } finally {
    undo();
  }
}

export function addAccessor(owner: object, key: PropertyKey, accessor: PropertyDescriptor): Undo {
  Reflect.defineProperty(owner, key, { ...accessor, configurable: true });
  return () => void Reflect.deleteProperty(owner, key);
}
