// An ESLint rule. The usual plugins pass over type imports, which tangle files just as much.
import path from 'node:path';
import { importsIn, importsOf } from './read-imports.mjs';

function wayBack(from, home, seen) {
  if (from === home) return [from];
  if (seen.has(from)) return undefined;
  seen.add(from);
  for (const { target } of importsOf(from)) {
    const way = wayBack(target, home, seen);
    if (way) return [from, ...way];
  }
  return undefined;
}

export const noImportCycle = {
  create: ({ filename, sourceCode, cwd, report }) => ({
    Program() {
      const seen = new Set();
      for (const { target, pos } of importsIn(filename, sourceCode.text)) {
        const way = wayBack(target, filename, seen)?.map((file) => path.relative(cwd, file));
        const loc = sourceCode.getLocFromIndex(pos);
        if (way) report({ loc, message: `This import comes back here: ${way.join(' > ')}.` });
      }
    },
  }),
};
