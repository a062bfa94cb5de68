// An ESLint rule. The usual plugins pass over type imports, which tangle files just as much.
import fs from 'node:fs';
import path from 'node:path';
import ts from 'typescript';

const imported = new Map();

function importsIn(file, text) {
  return ts.preProcessFile(text, true, true).importedFiles.flatMap(({ fileName, pos }) => {
    if (!fileName.startsWith('.')) return [];
    const base = path.resolve(path.dirname(file), fileName);
    const target = [`${base}.ts`, path.join(base, 'index.ts')].find((it) => fs.existsSync(it));
    return target ? [{ target, pos }] : [];
  });
}

/** Read again after a change, as an editor keeps ESLint running. */
function importsOf(file) {
  const { mtimeMs } = fs.statSync(file);
  if (imported.get(file)?.mtimeMs !== mtimeMs) {
    imported.set(file, { mtimeMs, imports: importsIn(file, fs.readFileSync(file, 'utf8')) });
  }
  return imported.get(file).imports;
}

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
