import fs from 'node:fs';
import path from 'node:path';

const root = path.join(import.meta.dirname, '../..');

/** Every JavaScript and TypeScript block of the README and docs/. */
export function docSamples() {
  const pages = [
    'README.md',
    ...fs.readdirSync(path.join(root, 'docs')).map((name) => `docs/${name}`),
  ];
  return pages.flatMap((page) => {
    const text = fs.readFileSync(path.join(root, page), 'utf8');
    return [...text.matchAll(/^```(js|tsx?)\n([^]*?)^```/gm)].map(
      ({ 1: language, 2: code, index }) => ({
        page,
        line: text.slice(0, index).split('\n').length,
        language,
        code,
      }),
    );
  });
}
