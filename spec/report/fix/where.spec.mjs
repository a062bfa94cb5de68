import { createRequire } from 'node:module';
import * as msw from 'msw';
import { mends } from './cases.mjs';

const require = createRequire(import.meta.url);
const resolve = (name) => JSON.stringify(require.resolve(name));
/** What a reply function gets, in nock 15 and in nock 14. */
const REQUEST = require('nock').default ? 'request' : 'uri, body';

const QUERY = 'query Op { user { id name } }';
const ASK = `await ask('${QUERY}');`;
const user = (value) => `queryMock.mockQuery({ name: 'Op', data: { user: ${value} } });\n${ASK}`;
const USER = "{ id: '1'«, name: null» }";
const SAME = "{ id: '1' }";
const json = (id) => `{ "user": { "id": "${id}"«, "name": null» } }\n`;
const data = (value) => `queryMock.mockQuery({ name: 'Op', data: ${value} });\n${ASK}`;
const array = (items) => `queryMock.mockResponses(${items});`;
const item = (value) => `{ request: { query: '${QUERY}' }, result: { data: { user: ${value} } } }`;

describe('--fix finds a literal', () => {
  mends(
    {
      'in a constant, and not its copy in an assertion': `const ada = ${USER};
        const unused = { data: { user: ${SAME} } };
        assert.notEqual(ada, { data: { user: ${SAME} } });\n${user('ada')}`,
      'under a name that an inner scope takes again': `const ada = ${SAME};\n{ const ada = ${USER};\n${user('ada')} }`,
      'in a member, an item and a pattern': `const all = { a: [${SAME}, ${USER}], b: ${SAME} };
        const { a: [, second] } = all;\n${user('second')}`,
      'in a variable that is assigned later': `let ada;\nada = ${USER};\n${user('ada')}`,
      'on the side of a condition that fits': user(`process.env.NONE ? { id: '2' } : ${USER}`),
      'in a factory, before its overrides': `const make = (overrides = {}) => ({ id: '0', «name: null, »...overrides });
        ${user("make({ id: '1' })")}`,
      'in a function with several returns': `function make(isNone) { if (isNone) return { id: null }; return ${USER}; }
        ${user('make(false)')}`,
      'in the arguments of the helper that made the mock': `const mock = (name, user) => queryMock.mockQuery({ name, data: { user } });
        mock('OpA', ${SAME});
        mock('Op', ${USER});
        await ask('query OpA { user { id } }');\n${ASK}`,
      'in a default that the call leaves to stand': `const mock = ({ user = ${USER} } = {}) => queryMock.mockQuery({ name: 'Op', data: { user } });
        mock();\n${ASK}`,
      'in what a data function returns': data(
        'async (variables) => ({ user: { id: String(variables.id)«, name: null» } })',
      ),
      'in a callback that makes the items of a list': user(
        "['1', '2'].map((id) => ({ id«, name: null» }))",
      ),
      'among the items that a loop pushes': `const all = [];
        for (const id of ['1', '2']) all.push({ id«, name: null» });\n${user('all')}`,
      'among those of a loop with a counter': `const all = [];
        for (let n = 0; n < 2; n++) all.push({ id: n«, name: null» });\n${user('all')}`,
      'in the rest of a pattern': `const mock = ({ name, ...rest }) => queryMock.mockQuery({ name, ...rest });
        mock({ name: 'Op', data: { user: ${USER} } });\n${ASK}`,
      'in the last argument of Object.assign': user(`Object.assign({}, { at: 1 }, ${USER})`),
      'through a copy': `const ada = Object.freeze(${USER});\n${user('JSON.parse(JSON.stringify(structuredClone(ada)))')}`,
      'in the constant that several objects spread': `const base = { id: '0'«, name: null» };
        ${user("[{ ...base, id: '1' }, { ...base, id: '2' }]")}`,
      'beside a spread of only a part of an object': `const dates = { at: 1 };\n${user("{ ...dates, id: '1'«, name: null» }")}`,
      'but not in a constant whose new key would replace another': `const base = { id: '1' };
        ${user("[{ name: 'Ada', ...base }, { ...base, id: '2'«, name: null» }]")}`,
      'in a CommonJS module': {
        test: `const { ada } = require('./fixtures');\n${user('ada')}`,
        files: { 'fixtures/index.js': `exports.ada = ${USER};\nmodule.exports.bob = ${SAME};` },
      },
      'in an ES module, through others that export it': {
        test: `const all = await import('./all.mjs');\n${user('all.renamed()')}`,
        files: {
          'all.mjs': "export * from './some.mjs';",
          'some.mjs': "export * from './all.mjs';\nexport { default as renamed } from './one.mjs';",
          'one.mjs': `const ada = ${USER};\nexport default function () { return ada; }`,
        },
      },
      'in a JSON file that is imported': {
        test: data("require('./imported.json')"),
        files: { 'imported.json': json('a'), 'copy/imported.json': '{ "user": { "id": "a" } }' },
      },
      'in a JSON file that is read by its path': {
        test: `const load = (name) => JSON.parse(fs.readFileSync(path.join(__dirname, 'disk', name + '.json'), 'utf8'));
          ${data("load('one')")}`,
        files: { 'disk/one.json': json('b'), 'disk/two.json': '{ "user": { "id": "b" } }' },
      },
      "and takes no file of the project's for a module of Node's": {
        test: `const { join } = require('path');\n${data("JSON.parse(fs.readFileSync(join(__dirname, 'own.json')))")}`,
        files: { 'own.json': json('d'), 'helpers/path.js': "exports.join = () => 'other.txt';" },
      },
      'in a JSON file that only its content shows': {
        test: data("JSON.parse(fs.readFileSync(['deep', 'er', 'c.json'].join('/'))).data"),
        files: { 'deep/er/c.json': `{ "data": ${json('c')} }` },
      },
      "by its place in Apollo's array": `${array(`[${item(USER)}, ${item(SAME)}]`)}\n${ASK}`,
      'also where the array has them in another order than the file': `const [a, b] = [${item(SAME)}, ${item(USER)}];
        ${array('[...[b], a]')}\n${ASK}`,
      "in the result function of Apollo's mock": `${array(`[{ request: { query: '${QUERY}' }, result: () => ({ data: { user: ${USER} } }) }]`)}\n${ASK}`,
      'but leaves computed data, and the literal that looks like it': {
        test: `const decoy = ${SAME};\n${user("Object.fromEntries([['id', '1']])")}`,
        left: /Its data is computed/,
      },
      'and data that was changed after it was written': {
        test: `const ada = { id: '1', name: 'Ada' };\ndelete ada.name;\n${user('ada')}`,
        left: /changed after it was written/,
      },
      'and a key whose value comes out undefined': {
        test: `const make = (name) => ({ id: '1', name });\n${user('make()')}`,
        left: /The name at a.test.js:\d+ is computed/,
      },
      'and two literals that it cannot tell apart': {
        test: user(`process.pid % 2 ? ${SAME} :\n${SAME}`),
        left: /which of these gave the data: a.test.js:\d+, a.test.js:\d+/,
      },
      'and two such files': {
        test: data("JSON.parse(fs.readFileSync(['twin', 1].join('') + '.json'))"),
        files: { 'twin1.json': '{ "user": { "id": "t" } }', 'twin2.json': '{"user":{"id":"t"}}' },
        left: /twin1.json:1, twin2.json:1/,
      },
      'and comes to an end in a factory that calls itself': `const make = (n) => (n > 0 ? Math.random() < 2 ? make(n - 1) : make(n - 2) : ${USER});
        ${user('make(3)')}`,
    },
    { prelude: "const [assert, fs, path] = ['assert', 'fs', 'path'].map(require);" },
  );
});

const URL = 'http://127.0.0.1:4011';
const POST = `const post = (query) => fetch('${URL}/graphql', {
  method: 'POST', headers: { 'content-type': 'application/json' }, body: JSON.stringify({ query }),
}).then((reply) => reply.text()).then(turn);`;
const FETCH = `await post('${QUERY}');`;

describe('--fix finds the body of a watched nock interceptor', () => {
  const reply = (rest) => `nock('${URL}').post('/graphql')${rest};\n${FETCH}`;
  mends(
    {
      'in its own reply of a chain': `${reply(`.reply(200, { data: { user: ${USER} } })\n.post('/other').reply(200, { data: { user: ${SAME} } })`)}`,
      'in a reply function': reply(`.reply(() => [200, { data: { user: ${USER} } }])`),
      'in a callback': reply(
        `.reply((${REQUEST}, done) => { done(null, [200, { data: { user: ${USER} } }]); })`,
      ),
      'in text': reply(`.reply(200, JSON.stringify({ data: { user: ${USER} } }))`),
      'in a later statement': `const it = nock('${URL}').post('/graphql');\nit.reply(200, { data: { user: ${USER} } });\n${FETCH}`,
      'in a file': {
        test: reply('.replyWithFile(200, `${__dirname}/body.json`)'),
        files: { 'body.json': `{ "data": ${json('1')} }` },
      },
    },
    {
      prelude: `const all = require(${resolve('nock')});\nconst nock = all.default ?? all;\nqueryMock.watch(nock);\n${POST}`,
    },
  );
});

describe('--fix finds the body of a watched msw handler', () => {
  const handler = (name, value) =>
    `graphql.query('${name}', () => HttpResponse.json({ data: { user: ${value} } }))`;
  mends(
    {
      'beside that of another operation': `server.use(${handler('OpA', SAME)}, ${handler('Op', USER)});\n${FETCH}`,
      'in the arguments of the function around it': `function setup({ user }) { server.use(${handler('Op', 'user')}); }
        setup({ user: ${USER} });\n${FETCH}`,
      'in a module of handlers': {
        test: `server.use(...require('./handlers')(graphql, HttpResponse));\nawait post('query Shared { user { id name } }');`,
        files: {
          'handlers.js': `module.exports = (graphql, HttpResponse) => [\n${handler('Shared', USER)}];`,
        },
      },
    },
    {
      prelude: `const { HttpResponse } = require(${resolve('msw')});
        const graphql = require(${resolve(msw.graphql ? 'msw' : 'msw/graphql')}).graphql.link('${URL}/graphql');
        const server = require(${resolve('msw/node')}).setupServer();
        server.listen({ onUnhandledRequest: 'error', onUnhandledFrame: 'error' });\nqueryMock.watch(server);\n${POST}`,
    },
  );
});
