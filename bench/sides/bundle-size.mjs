import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';

/** The kilobytes that this module adds to a page, minified and gzipped. graphql is not counted. */
export async function gzipped(contents) {
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: path.join(import.meta.dirname, '../..') },
    bundle: true,
    minify: true,
    format: 'esm',
    external: ['graphql'],
    write: false,
  });
  return gzipSync(outputFiles[0].contents).length / 1024;
}
