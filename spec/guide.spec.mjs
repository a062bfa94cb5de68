// spec/runners and spec/package run the React example. These hold the guide to it.
import fs from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { ROOT } from './support/helpers.mjs';

const read = (...parts) => fs.readFileSync(path.join(ROOT, ...parts), 'utf8');
const blocks = [...read('docs/guide.md').matchAll(/^```(\w*)\n([^]*?)^```/gm)];
const [commands, ...samples] = blocks.map(([, , code]) => code);

describe('The guide', () => {
  it("has the React example's tests as its code, and no other", () => {
    expect(samples.join('\n')).to.equal(read('examples/react-app/src/App.test.jsx'));
  });

  it('installs every package that the example imports', () => {
    const folder = 'examples/react-app/src';
    const sources = fs.readdirSync(path.join(ROOT, folder)).map((name) => read(folder, name));
    const imported = sources.join('').match(/(?<=from ')(@[\w-]+\/)?[\w-]+/g);
    const installed = commands.match(/(?<= |\.\.\/)(@[\w-]+\/)?[\w-]+/g);
    expect(installed).to.include.members([...new Set(imported)]);
  });
});
