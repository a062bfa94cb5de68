// tsc writes a declaration file for each source file, and a user's compiler reads only a few of them.
import fs from 'node:fs';
import path from 'node:path';
import ts from 'typescript';

function importsOf(file) {
  const { importedFiles } = ts.preProcessFile(fs.readFileSync(file, 'utf8'));
  return importedFiles.flatMap(({ fileName }) => {
    if (!fileName.startsWith('.')) return [];
    const base = path.join(path.dirname(file), fileName);
    const named = base.replace(/\.(m?)js$/, '.d.$1ts');
    return [named, `${base}.d.ts`, path.join(base, 'index.d.ts')].filter(isDeclaration);
  });
}

const isDeclaration = (file) => /\.d\.m?ts$/.test(file) && fs.existsSync(file);

/** Keeps those that package.json names, and what they import. */
export function pruneDeclarations() {
  const named = fs.readFileSync('package.json', 'utf8').match(/dist\/[\w/-]+\.d\.m?ts/g);
  const reached = new Set(named.map(path.normalize));
  for (const file of reached) for (const imported of importsOf(file)) reached.add(imported);
  for (const name of fs.readdirSync('dist', { recursive: true })) {
    const file = path.join('dist', name);
    if (isDeclaration(file) && !reached.has(file)) fs.rmSync(file);
  }
}
