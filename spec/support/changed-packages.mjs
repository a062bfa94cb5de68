// Projects in which another package is not as querymock expects it.
import fs from 'node:fs';
import path from 'node:path';
import { ROOT } from './helpers.mjs';
import { later } from './hooks.mjs';

/** Each pair is what to replace, and with what. It must be there, or the spec would show nothing. */
export function rewrite(files, ...changes) {
  for (const [before, after] of changes) {
    const changed = files.filter((file) => {
      // apollo.js breaks a long line even inside a string.
      const text = fs.readFileSync(file, 'utf8').replace(/(?<!\\)\\\n/g, '');
      const rewritten = text.replaceAll(before, after);
      if (rewritten !== text) fs.writeFileSync(file, rewritten);
      return rewritten !== text;
    });
    if (changed.length === 0) throw new Error(`Found no ${before} in ${files.join(', ')}`);
  }
}

/** A folder with these files and a copy of the built package. It finds this repository's packages. */
export function installedProject(files = {}) {
  const cwd = fs.mkdtempSync(path.join(ROOT, '.project-'));
  later(() => fs.rmSync(cwd, { recursive: true }));
  const at = (...names) => path.join(cwd, ...names);
  const built = fs.readdirSync(path.join(ROOT, 'dist')).filter((it) => /\.m?js$/.test(it));
  for (const name of ['package.json', ...built.map((it) => `dist/${it}`)])
    fs.cpSync(path.join(ROOT, name), at('node_modules/querymock', name));
  for (const [name, text] of Object.entries({ 'package.json': '{}', ...files })) {
    fs.mkdirSync(path.dirname(at(name)), { recursive: true });
    fs.writeFileSync(at(name), text);
  }
  return { cwd, at, built: built.map((it) => at('node_modules/querymock/dist', it)) };
}

export const apolloFolder = (version) =>
  path.join(ROOT, 'node_modules', version === '3' ? 'apollo-client-3' : '@apollo/client');

export const versionOf = (folder) =>
  JSON.parse(fs.readFileSync(path.join(folder, 'package.json'))).version;
