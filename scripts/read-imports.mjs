// Reads imports for our ESLint rules. Type imports and `require` calls count too.
import fs from 'node:fs';
import path from 'node:path';
import ts from 'typescript';

const imported = new Map();

/** The files of ours that a text imports, each with the position of its import. */
export function importsIn(file, text) {
  return ts.preProcessFile(text, true, true).importedFiles.flatMap(({ fileName, pos }) => {
    if (!fileName.startsWith('.')) return [];
    const base = path.resolve(path.dirname(file), fileName);
    const target = [`${base}.ts`, path.join(base, 'index.ts')].find((it) => fs.existsSync(it));
    return target ? [{ target, pos }] : [];
  });
}

/** A file is read again after a change, as an editor keeps ESLint running. */
export function importsOf(file) {
  const { mtimeMs } = fs.statSync(file);
  if (imported.get(file)?.mtimeMs !== mtimeMs) {
    imported.set(file, { mtimeMs, imports: importsIn(file, fs.readFileSync(file, 'utf8')) });
  }
  return imported.get(file).imports;
}
