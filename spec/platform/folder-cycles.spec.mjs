import fs from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { Linter } from 'eslint';
import { noFolderCycle } from '../../scripts/no-folder-cycle.mjs';
import { folderWith } from '../support/helpers.mjs';

const config = {
  files: ['**/*.ts'],
  plugins: { local: { rules: { 'no-folder-cycle': noFolderCycle } } },
  rules: { 'local/no-folder-cycle': 'error' },
};

/** Writes the files, and gives the rule's messages about the first. */
function lint(files) {
  const cwd = folderWith();
  for (const [name, text] of Object.entries(files)) {
    fs.mkdirSync(path.join(cwd, path.dirname(name)), { recursive: true });
    fs.writeFileSync(path.join(cwd, name), text);
  }
  const [[name, text]] = Object.entries(files);
  return new Linter({ cwd }).verify(text, config, path.join(cwd, name)).map((it) => it.message);
}

describe('The lint rule for sibling folders', () => {
  for (const [kind, back] of Object.entries({
    'an import': "import { a } from '../a/two';",
    'a type import': "import type { A } from '../a/two';",
    'a lazy require': "export const load = () => require('../a/two');",
  })) {
    it(`refuses two that import each other, one by ${kind}`, () => {
      const messages = lint({
        'a/one.ts': "import '../b';",
        'a/two.ts': '',
        'b/index.ts': '',
        'b/back.ts': back,
      });
      expect(messages).to.have.length(1);
      expect(messages[0]).to.include(
        '(a > b > a): a/one.ts imports b/index.ts, and b/back.ts imports a/two.ts.',
      );
    });
  }

  it('refuses them at any depth, and by the imports of their subfolders', () => {
    const [message] = lint({
      'top/a/inner/one.ts': "import '../../b/one';",
      'top/a/two.ts': '',
      'top/b/one.ts': '',
      'top/b/inner/back.ts': "import '../../a/two';",
    });
    expect(message).to.include('(top/a > top/b > top/a)');
  });

  it('refuses a longer ring', () => {
    const [message] = lint({
      'a/one.ts': "import '../b/one';",
      'a/two.ts': '',
      'b/one.ts': "import '../c/one';",
      'c/one.ts': "import '../a/two';",
    });
    expect(message).to.include('(a > b > c > a)');
    expect(message).to.include('c/one.ts imports a/two.ts');
  });

  it('accepts layers, and imports between a folder and its parent', () => {
    const messages = lint({
      'a/one.ts': "import '../b/one'; import '../c/one'; import '../shared'; import './inner/one';",
      'a/two.ts': '',
      'a/inner/one.ts': "import '../two';",
      'b/one.ts': "import '../c/one';",
      'c/one.ts': "import '../shared';",
      'shared.ts': '',
      'index.ts': "import './a/one';",
    });
    expect(messages).to.deep.equal([]);
  });

  it('does not blame a folder that only imports from a ring', () => {
    const messages = lint({
      'a/one.ts': "import '../b/one';",
      'b/one.ts': "import '../c/one';",
      'b/two.ts': '',
      'c/one.ts': "import '../b/two';",
    });
    expect(messages).to.deep.equal([]);
  });
});
