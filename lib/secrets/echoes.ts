// Takes known secrets out of any text, wherever they stand in it.
import { type Dictionary, isArray, isBytes } from '../values/kinds';
import type { Path } from '../values/path';

export const REDACTED = '[redacted]';

/** A key such as `password1` is a variable's or a field's name, even if a secret happens to equal it. */
const isWord = (key: string) => /^[A-Za-z_]+\d{0,3}$/.test(key);

/** Makes a function that returns a value without the secrets, or the value itself if it holds none. */
export function echoRemover(
  secrets: ReadonlySet<string>,
  marker = REDACTED,
): (value: unknown, onEcho?: (path: Path) => void) => unknown {
  if (secrets.size === 0) return (value) => value;
  const without = replacer(secrets, marker);
  return (value, onEcho) => {
    const path: (string | number)[] = [];
    function cleanText(text: string): string {
      const cleaned = without(text);
      if (cleaned !== text) onEcho?.(path);
      return cleaned;
    }
    function clean(item: unknown): unknown {
      if (typeof item === 'string') return path.at(-1) === '__typename' ? item : cleanText(item);
      if (typeof item !== 'object' || item === null || isBytes(item)) return item;
      const entries = Object.entries(item).map(([name, it]) => {
        const key = isArray(item) || isWord(name) ? name : cleanText(name);
        path.push(isArray(item) ? Number(key) : key);
        const cleaned = clean(it);
        path.pop();
        return [key, cleaned] as const;
      });
      if (entries.every(([name, it]) => it === (item as Dictionary)[name])) return item;
      return isArray(item) ? entries.map(([, it]) => it) : Object.fromEntries(entries);
    }
    return clean(value);
  };
}

/** One pass over a text, however many secrets there are: a redacted list may have thousands. */
function replacer(secrets: ReadonlySet<string>, marker: string): (text: string) => string {
  // An error message may quote a value as JSON does.
  const spellings = new Set([...secrets].flatMap((it) => [it, JSON.stringify(it).slice(1, -1)]));
  const lengths = [...new Set(Array.from(spellings, ({ length }) => length))].sort(
    (one, other) => other - one,
  );
  const shortest = lengths.at(-1) ?? 0;
  const starts = new Set(Array.from(spellings, (it) => it.slice(0, shortest)));
  return (text) => {
    let [cleaned, copied] = ['', 0];
    for (let at = 0; at + shortest <= text.length; at++) {
      if (!starts.has(text.slice(at, at + shortest))) continue;
      const length = lengths.find(
        (it) => at + it <= text.length && spellings.has(text.slice(at, at + it)),
      );
      if (!length) continue;
      // Secrets that overlap share one marker.
      if (at >= copied) cleaned += text.slice(copied, at) + marker;
      copied = Math.max(copied, at + length);
    }
    return cleaned + text.slice(copied);
  };
}
