// Bundles the two things that users should not have to install: GraphiQL, and the JSON Schema
// sampler, which is published as an ES module only and so cannot load under Jest.
import fs from 'node:fs';
import { promisify } from 'node:util';
import { brotliCompress, constants } from 'node:zlib';
import { build } from 'esbuild';

export async function buildVendor() {
  const common = { bundle: true, metafile: true, legalComments: 'none', logLevel: 'error' };
  const sampler = await build({
    ...common,
    // Pinned exactly in package.json: a seed's samples must not change between releases.
    stdin: { contents: "export { generateSync } from 'json-schema-faker';", resolveDir: '.' },
    outfile: 'dist/vendor/sampler.js',
    platform: 'node',
    // Jest's jsdom has none, and the sampler copies only JSON.
    banner: {
      js: 'const structuredClone = globalThis.structuredClone ?? ((value) => JSON.parse(JSON.stringify(value)));',
    },
  });

  const graphiql = await build({
    ...common,
    entryPoints: ['graphiql/graphiql.mjs'],
    outdir: 'dist/vendor',
    minify: true,
    write: false,
    define: { 'process.env.NODE_ENV': '"production"' },
  });
  for (const file of graphiql.outputFiles) {
    // The package must stay under 2 MB, so the page uses the browser's own fonts.
    const text = file.text.replace(/@font-face\{[^}]*\}/g, '');
    // The highest quality takes twice as long, and saves 6 KB.
    const params = { [constants.BROTLI_PARAM_QUALITY]: 10 };
    fs.writeFileSync(`${file.path}.br`, await promisify(brotliCompress)(text, { params }));
  }

  fs.writeFileSync('dist/vendor/LICENSES.txt', licences([sampler, graphiql]));
}

function licences(bundles) {
  const inputs = bundles.flatMap((bundle) => Object.keys(bundle.metafile.inputs));
  const folders = inputs.map((input) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0]);
  return [...new Set(folders.filter(Boolean))]
    .sort()
    .map((folder) => {
      const { name, version, license } = JSON.parse(fs.readFileSync(`${folder}/package.json`));
      const file = fs.readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
      const text = file ? fs.readFileSync(`${folder}/${file}`, 'utf8') : '';
      return `${name} ${version} (${license})\n\n${text}`;
    })
    .join('\n\n');
}
