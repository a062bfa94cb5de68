import { type Dictionary, isArray, isBytes, isFunction, isObject, write } from './kinds';
import { formatPath, type Path } from './path';

/** Returns what stands in for an object in the copy, or `undefined` to convert it as JSON does. */
type Substitute = (value: object, path: Path) => unknown;

/**
 * Copies a value as it would arrive after travelling as JSON. What JSON cannot carry is refused
 * with its path, which starts at `root`.
 */
export function toJson(value: unknown, root: string, substitute?: Substitute): unknown {
  const path: (string | number)[] = [];
  const ancestors: object[] = [];
  const refuse = (problem: string) => new TypeError(`${formatPath([root, ...path])} ${problem}`);

  function convert(item: unknown, viaToJson = false): unknown {
    if (typeof item === 'bigint') {
      throw refuse('is a BigInt, which JSON cannot carry. Use a string or a number.');
    }
    if (typeof item === 'number') return Number.isFinite(item) ? item + 0 : null;
    if (typeof item === 'function' || typeof item === 'symbol') return undefined;
    if (typeof item !== 'object' || item === null) return item;

    const substituted = substitute?.(item, path);
    if (substituted !== undefined) return substituted;
    const { toJSON } = item as Dictionary;
    if (!viaToJson && isFunction(toJSON)) return convert(toJSON.call(item), true);
    if (ancestors.includes(item)) {
      throw refuse('is circular, which JSON cannot carry. Leave out the reference back.');
    }
    ancestors.push(item);
    const result = isArray(item)
      ? Array.from(item, (element, index) => child(index, element) ?? null)
      : convertEntries(item as Dictionary);
    ancestors.pop();
    return result;
  }

  function convertEntries(object: Dictionary): Dictionary {
    const result: Dictionary = {};
    for (const key of Object.keys(object)) {
      const converted = child(key, object[key]);
      if (converted !== undefined) write(result, key, converted);
    }
    return result;
  }

  function child(key: string | number, item: unknown): unknown {
    path.push(key);
    const converted = convert(item);
    path.pop();
    return converted;
  }

  return convert(value);
}

/** Text that is the same for equal JSON values, whatever their key order. Bytes count by length. */
export function canonical(value: unknown): string {
  if (isArray(value)) return `[${value.map(canonical).join()}]`;
  if (isBytes(value)) return `<${value.length}>`;
  if (!isObject(value)) return JSON.stringify(value ?? null);
  const keys = Object.keys(value);
  if (keys.length > 1) keys.sort();
  return `{${keys.map((key) => `${JSON.stringify(key)}:${canonical(value[key])}`).join()}}`;
}

export function parseJsonOrText(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

/** Whether objects and arrays nest more than `levels` deep. Recurses no deeper than that. */
export function nestsDeeperThan(value: unknown, levels: number): boolean {
  if (typeof value !== 'object' || value === null || isBytes(value)) return false;
  return levels <= 0 || Object.values(value).some((item) => nestsDeeperThan(item, levels - 1));
}
