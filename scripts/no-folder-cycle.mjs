// An ESLint rule. Sibling folders must form layers, so that each can be read without those above it.
import fs from 'node:fs';
import path from 'node:path';
import { importsIn, importsOf } from './read-imports.mjs';

/** The two sibling folders that an import leads from and to, if it crosses between any. */
function crossingOf(file, target) {
  const [own, other] = [file, target].map((it) => path.dirname(it).split(path.sep));
  const depth = own.findIndex((name, index) => name !== other[index]);
  if (depth < 0 || depth === other.length) return undefined;
  const [from, to] = [own, other].map((names) => names.slice(0, depth + 1).join(path.sep));
  return { from, to, file, target };
}

/** The imports from anywhere inside a folder to its siblings. */
function crossingsFrom(folder) {
  return fs
    .readdirSync(folder, { recursive: true })
    .filter((name) => /\.m?ts$/.test(name))
    .sort()
    .map((name) => path.join(folder, name))
    .flatMap((file) => importsOf(file).map(({ target }) => crossingOf(file, target)))
    .filter((crossing) => crossing?.from === folder);
}

/** The shortest chain of imports that starts with this one and ends in the folder that it left. */
function cycleThrough(first) {
  const chains = new Map([[first.to, [first]]]);
  for (const [folder, chain] of chains) {
    if (folder === first.from) return chain;
    for (const next of crossingsFrom(folder)) {
      if (!chains.has(next.to)) chains.set(next.to, [...chain, next]);
    }
  }
  return undefined;
}

function describe(cycle, cwd) {
  const show = (file) => path.relative(cwd, file).replaceAll(path.sep, '/');
  const folders = [...cycle, cycle[0]].map(({ from }) => show(from));
  const imports = cycle.map(({ file, target }) => `${show(file)} imports ${show(target)}`);
  return (
    `Sibling folders import each other (${folders.join(' > ')}): ${imports.join(', and ')}. ` +
    'Move what they share into a folder below them, or what needs both into one above.'
  );
}

export const noFolderCycle = {
  create: ({ filename, sourceCode, cwd, report }) => ({
    Program() {
      const checked = new Set();
      for (const { target, pos } of importsIn(filename, sourceCode.text)) {
        const crossing = crossingOf(filename, target);
        if (!crossing || checked.has(crossing.to)) continue;
        checked.add(crossing.to);
        const cycle = cycleThrough(crossing);
        if (cycle) report({ loc: sourceCode.getLocFromIndex(pos), message: describe(cycle, cwd) });
      }
    },
  }),
};
