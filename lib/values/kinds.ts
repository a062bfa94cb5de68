// Checks that hold across realms: under Jest, `instanceof` fails for whatever Node itself creates.

export type Dictionary = Record<string, unknown>;

/** The one `any` of the public API: suites written for graphql-query-test-mock need it. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export type Untyped = any;

export const isArray: (value: unknown) => value is readonly unknown[] = Array.isArray;

const hasTag = (value: unknown, tag: string) =>
  typeof value === 'object' && Object.prototype.toString.call(value) === tag;
export const isDate = (value: unknown): value is Date => hasTag(value, '[object Date]');
export const isRegExp = (value: unknown): value is RegExp => hasTag(value, '[object RegExp]');

export function isObject(value: unknown): value is Dictionary {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function isPlainObject(value: unknown): value is Dictionary {
  if (!isObject(value)) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

export function isError(value: unknown): value is Error {
  if (!isObject(value)) return false;
  // Each realm has an Error of its own, and a subclass may have another tag.
  let prototype = Object.getPrototypeOf(value) as object | null;
  while (prototype !== null && prototype !== Object.prototype) {
    if (Object.getOwnPropertyDescriptor(prototype, 'name')?.value === 'Error') return true;
    prototype = Object.getPrototypeOf(prototype) as object | null;
  }
  return false;
}

export function isFunction(value: unknown): value is (...args: unknown[]) => unknown {
  return typeof value === 'function';
}

export function isBytes(value: unknown): value is Uint8Array {
  return ArrayBuffer.isView(value);
}

export function holdsBytes(value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return false;
  return isBytes(value) || Object.values(value).some(holdsBytes);
}

/** Reads a key without mistaking `constructor` and its like for data. */
export function read(object: Dictionary, key: string): unknown {
  return key in Object.prototype && !Object.hasOwn(object, key) ? undefined : object[key];
}

/** Writes a key, even `__proto__`, as an ordinary property. */
export function write<T>(object: Record<string, T>, key: string, value: NoInfer<T>): void {
  if (key !== '__proto__') object[key] = value;
  else {
    const ordinary = { enumerable: true, writable: true, configurable: true };
    Object.defineProperty(object, key, { value, ...ordinary });
  }
}
