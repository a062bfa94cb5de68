// A page runs transformed or bundled code, and its stacks are not mapped back. Only explanations ask
// for this, and they are made synchronously, so the script and its map are read that way too.
import type { Platform } from './types';

interface SourceMap {
  sources: string[];
  mappings: string;
}

type Find = (line: number, column: number) => [string, number] | undefined;

interface SyncRequest {
  responseText: string;
  open: (method: string, url: string, async: false) => void;
  send: () => void;
}

const { XMLHttpRequest: Xhr } = globalThis as {
  XMLHttpRequest?: { new (): SyncRequest; prototype: SyncRequest };
};
// Captured before they are intercepted.
const [open, send] = [Xhr?.prototype.open, Xhr?.prototype.send];
const scripts = new Map<string, Find | undefined>();
const DIGITS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';

export const sourceOf: Platform['sourceOf'] = (script, line, column) => {
  if (!script.startsWith('http') || script.includes('/node_modules/')) return undefined;
  if (!scripts.has(script)) scripts.set(script, loadMap(script));
  return scripts.get(script)?.(line, column);
};

function read(url: string): string {
  if (!Xhr) return '';
  const request = new Xhr();
  open?.call(request, 'GET', url, false);
  send?.call(request);
  return request.responseText;
}

function loadMap(script: string): Find | undefined {
  try {
    const link = /\/\/# sourceMappingURL=(\S+)\s*$/.exec(read(script))?.[1];
    if (!link) return undefined;
    const { href } = new URL(link, script);
    const { sources, mappings } = JSON.parse(read(href)) as SourceMap;
    const base = href.startsWith('data:') ? script : href;
    const files = sources.map((source) => new URL(source, base).href);
    const rows = mappings.split(';');
    return (line, column) => {
      const [file, sourceLine] = lookUp(rows, line, column) ?? [-1, 0];
      return files[file] === undefined ? undefined : [files[file], sourceLine + 1];
    };
  } catch {
    // Without a map that can be read, the place in the script is all that there is.
    return undefined;
  }
}

/** https://tc39.es/ecma426/#sec-mappings: each field is a difference from the segment before. */
function lookUp(rows: string[], line: number, column: number): [number, number] | undefined {
  let [file, sourceLine] = [0, 0];
  let found: [number, number] | undefined;
  rows.slice(0, line).forEach((row, index) => {
    let start = 0;
    for (const segment of row.split(',')) {
      const [columns = 0, files, lines = 0] = numbersIn(segment);
      [start, file, sourceLine] = [start + columns, file + (files ?? 0), sourceLine + lines];
      if (index === line - 1 && start < column && files !== undefined) found = [file, sourceLine];
    }
  });
  return found;
}

function numbersIn(segment: string): number[] {
  const numbers: number[] = [];
  let [value, shift] = [0, 0];
  for (const character of segment) {
    const digit = DIGITS.indexOf(character);
    value |= (digit & 31) << shift;
    shift += 5;
    if (digit & 32) continue;
    numbers.push(value & 1 ? -(value >>> 1) : value >>> 1);
    [value, shift] = [0, 0];
  }
  return numbers;
}
