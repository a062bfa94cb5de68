import { expect } from 'chai';
import { build } from 'esbuild';
import { ROOT } from '../support/helpers.mjs';

const parts = {
  interception: 'web/transports/web-host.js',
  rows: 'web/schema/rows/write.js',
  'inferred schemas': 'web/data/rows-fake.js',
  'graphql-tag': 'node_modules/graphql-tag/',
};

describe('A bundle', () => {
  for (const [name, entry, expected] of [
    ['QueryMock', 'browser', ['interception']],
    ['fakeSchema', 'schema', ['rows']],
    ['fakeSchemaFromData', 'schema', ['inferred schemas']],
    ['gql', 'schema', ['graphql-tag']],
  ]) {
    it(`of ${name} has ${expected}, and no other optional part`, async () => {
      const { metafile } = await build({
        stdin: { contents: `export { ${name} } from 'querymock/${entry}';`, resolveDir: ROOT },
        bundle: true,
        format: 'esm',
        external: ['graphql'],
        metafile: true,
        write: false,
      });
      const [{ inputs }] = Object.values(metafile.outputs);
      const has = (part) =>
        Object.entries(inputs).some(([file, it]) => file.includes(part) && it.bytesInOutput > 0);
      expect(Object.keys(parts).filter((part) => has(parts[part]))).to.deep.equal(expected);
    });
  }
});
