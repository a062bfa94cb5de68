/** Calls the listener after each assignment to a property of a runner's record. */
export function onSet<Owner extends object>(owner: Owner, key: keyof Owner, listener: () => void) {
  // Another copy of this package may be listening already.
  const earlier = Object.getOwnPropertyDescriptor(owner, key);
  let value: unknown = owner[key];
  Object.defineProperty(owner, key, {
    configurable: true,
    enumerable: true,
    get: () => value,
    set(next: unknown) {
      value = next;
      earlier?.set?.call(owner, next);
      listener();
    },
  });
}
