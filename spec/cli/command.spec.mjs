import fs from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { buildSchema, introspectionFromSchema } from 'graphql';
import { folderWith, ORIGIN, realServer, ROOT } from '../support/helpers.mjs';
import { querymock } from '../support/run.mjs';
import { serve } from '../support/serve.mjs';

const SDL = '"Café"\ntype Query {\n  hello: String\n}\n';
const ROWS = JSON.stringify({ résumés: [{ id: 1, name: 'é' }] }, null, 2);
const formats = path.join(ROOT, 'spec/fixtures/formats');

describe('The querymock command', () => {
  it('prints its help and version', async () => {
    const [help, version] = await Promise.all([querymock(['--help']), querymock(['--version'])]);
    expect([help.code, help.stdout.includes('querymock serve FILE')]).to.deep.equal([0, true]);
    expect(version.stdout.trim()).to.equal(
      JSON.parse(fs.readFileSync(path.join(ROOT, 'package.json'))).version,
    );
  });

  it('prints the same schema however the file was saved', async () => {
    const utf16 = (text) => Buffer.from(`\uFEFF${text.replaceAll('\n', '\r\n')}`, 'utf16le');
    const introspection = introspectionFromSchema(buildSchema(SDL));
    const sdlFiles = {
      'bom.graphql': `\uFEFF${SDL}`,
      'be.gql': utf16(SDL).swap16(),
      'bare.json': introspection,
      'data.txt': { data: introspection },
    };
    const rowFiles = {
      'clean.json': ROWS,
      'le.json': utf16(ROWS),
      'rows.cjs': `module.exports = ${ROWS}`,
    };
    const folder = folderWith({ ...sdlFiles, ...rowFiles });
    const print = (files) =>
      Promise.all(
        Object.keys(files).map(async (name) => (await querymock(['schema', name], folder)).output),
      );
    expect(await print(sdlFiles)).to.deep.equal(Array(4).fill(SDL.replace('"Café"', '"""Café"""')));
    const [clean, ...others] = await print(rowFiles);
    expect([clean.includes('allResumes('), others]).to.deep.equal([true, [clean, clean]]);
  });

  const files = {
    'ok.graphql': SDL,
    'syntax.graphql': 'type Query {\r\n  a Int }',
    'comma.json': '{\n "a": [\n  { "id": 1 },,\n ]\n}',
    'twice.json': '{\n "a": [],\n "a": []\n}',
    'ids.json': '{ "posts": [\n { "id": 1 },\n { "id": 1 }\n] }',
    'latin.json': Buffer.from(ROWS, 'latin1'),
    'empty.json': '',
    'escape.json': '{ "a\\u001b[2J": 1 }',
    'throws.mjs': '\nthrow new Error("Boom");',
    'contract.json':
      '[{\n "request": { "url": "/", "method": "GET" },\n "response": { "statusCode": "200" }\n}]',
  };
  const mistakes = [
    [[], 2, 'name a command'],
    [['serv', 'ok.graphql'], 2, 'Did you mean "serve"?'],
    [['serve', 'ok.graphql', '--prot', '1'], 2, 'Did you mean "--port"?'],
    [['serve', 'ok.graphql', '--port', 'x'], 2, '--port takes a whole number'],
    [['schema', 'ok.graphql', '--watch'], 2, 'not an option of schema'],
    [['verify', 'contract.json'], 2, 'needs --url'],
    [['serve', 'none.json'], 1, 'none.json: no such file'],
    [['serve', 'ok.graphql', '--save', 'new.json'], 1, '--save needs rows'],
    [['schema', 'ok.graphql', '--dialect', 'phony'], 1, '--dialect applies to rows'],
    [['schema', 'syntax.graphql'], 1, 'syntax.graphql: Invalid SDL at line 2'],
    [['schema', 'comma.json'], 1, 'comma.json, line 3: invalid JSON: value expected at ","'],
    [['schema', 'twice.json'], 1, 'twice.json, line 3: the key "a" appears twice'],
    [['schema', 'ids.json'], 1, 'ids.json, line 3: posts[1] has the duplicate id 1'],
    [['schema', 'latin.json'], 1, 'latin.json, line 2: the text is not UTF-8'],
    [['schema', 'empty.json'], 1, 'the file is empty'],
    [['schema', 'escape.json'], 1, '"a\\u001b[2J"'],
    [['schema', 'throws.mjs'], 1, 'throws.mjs, line 2: the module failed to load: Boom'],
    [
      ['verify', 'contract.json', '--url', ORIGIN],
      1,
      'contract.json, line 3: Malformed contract at [0].response.statusCode',
    ],
  ];
  for (const [args, status, message] of mistakes) {
    it(`exits with ${status} and one line: ${message}`, async () => {
      const { code, stdout, stderr } = await querymock(args, folderWith(files));
      expect(stderr)
        .to.include(message)
        .and.match(/^querymock: .*\n$/);
      expect([code, stdout]).to.deep.equal([status, '']);
    });
  }

  it('says when the port is in use', async () => {
    const { port } = new URL(await realServer());
    const { code, stderr } = await querymock(
      ['serve', 'ok.graphql', '--port', port],
      folderWith(files),
    );
    expect([code, stderr.includes(`Port ${port} is already in use`)]).to.deep.equal([1, true]);
  });

  // What users have stored. Add a file for a new format, and never change these.
  it('opens contract files and saved rows of format 1 whole', async () => {
    const { url, ask } = await serve(formats, 'saved-rows-1.json');
    expect(
      (await ask('{ allPosts { id title first_seen serial extra } allDrafts { id } }')).data,
    ).to.deep.equal({
      allPosts: [
        {
          id: '1',
          title: 'Café',
          first_seen: '2024-05-01T12:00:00.000Z',
          serial: '9007199254740993',
          extra: { tags: ['a'] },
        },
      ],
      allDrafts: [],
    });
    const utf16 = Buffer.from(
      `\uFEFF${fs.readFileSync(path.join(formats, 'contracts-1.json'))}`,
      'utf16le',
    );
    const args = [
      'verify',
      'contracts-1.json',
      path.join(folderWith({ utf16 }), 'utf16'),
      '--url',
      url,
      '--header',
      'X-A: b',
    ];
    const { code, stdout } = await querymock(args, formats);
    expect([code, stdout.split('\n').at(-2)]).to.deep.equal([0, 'The provider keeps 4 contracts.']);
  });
});
