import { mends } from './cases.mjs';

let count = 0;

/** The file exports the data. */
function file(text, { query = '{ a b }', extension = 'js' } = {}) {
  const name = `fixture${count++}.${extension}`;
  const test = `queryMock.mockResponses([{ request: { query: 'query Op ${query}' }, result: { data: require('./${name}') } }]);
    await ask('query Op ${query}');`;
  return {
    test,
    files: { [name]: extension === 'js' ? text.replace('=', 'module.exports =') : text },
  };
}
const json = (text, query) => file(text, { query, extension: 'json' });
const deep = { query: '{ a deep { __typename first second third fourth } }' };

describe("--fix keeps a file's style:", () => {
  mends(
    {
      'a trailing comma': file('= {\n    a: 1,«\n    b: null,»\n};\n'),
      'the lack of one, before a comment': file('= {\n\ta: 1«,» // One.«\n\tb: null»\n};'),
      'comments on their own lines': file(
        '= {\n  a: 1, /* One. */«\n  b: null,»\n  // More to come.\n};',
      ),
      'a value in parentheses': file('= { a: (1)«, b: null» /* One. */ };'),
      'commas that come first': file('= { x: 0\n  , a: 1«\n  , b: null»\n  };'),
      'braces without spaces': file('= {a:1«,b:null»};'),
      'a trailing comma on one line': file('= { a: 1«, b: null», };'),
      'a __typename that is last': file("= {\n  a: 1,«\n  b: null,»\n  __typename: 'Query'\n};"),
      'quoted keys': file(`= { 'a': 1«, 'b': null» };`),
      'CRLF and a byte-order mark': file('\uFEFF= {\r\n  a: 1,«\r\n  b: null,»\r\n};\r\n'),
      'a hashbang, and no final line end': file('#!/usr/bin/env node\n= { a: 1«, b: null» }'),
      'an empty object with a comment': file('= {\n  // None yet.«\n  a: null,\n  b: null»\n};'),
      'double quotes, and a __typename above the comment of the first key': file(
        '= {\n  deep: {«\n    __typename: "Deep",»\n    // The first.\n    first: "x",\n  },\n};',
        { query: '{ deep { __typename ... on Deep { first } } }' },
      ),
      'a new object that is too long for its line': file(
        `= {\n   a: "é😀",«\n   deep: {\n      __typename: "Deep",\n      first: "",\n      second: null,\n      third: null,\n      fourth: [],\n   },»\n};`,
        deep,
      ),
      'the indentation of data that is unwrapped': file(
        '= ‹{\n  data: ›{\n‹  ›  a: `x\n    y`,«\n  b: null,»\n‹  ›}‹,\n}›;',
      ),
      'a comment in the wrapper': file(
        '= ‹{\n  // From staging.\n  data: ›{«\n  // From staging.»\n‹  ›  a: 1, b: 2\n‹  ›}‹\n}›;',
      ),
      'JSON with its own indentation, CRLF and a byte-order mark': json(
        '\uFEFF{\r\n\t"a": 1«,\r\n\t"deep": {\r\n\t\t"first": ""\r\n\t}»\r\n}\r\n',
        '{ a deep { first } }',
      ),
      'JSON on one line': json(
        '{"deep":{«"first":"","second":null»}«,"a":null»}',
        '{ deep { first second } a }',
      ),
      'an empty object in JSON': json(
        '{\n  "deep": {«\n    "first": ""\n  »}\n}',
        '{ deep { first } }',
      ),
    },
    {
      options: ['--schema', 'schema.graphql'],
      files: {
        'schema.graphql': `scalar Any type Query { a: Any, b: Int, deep: Deep! }
          type Deep { first: String!, second: Int, third: Int, fourth: [Int]! }`,
      },
    },
  );
});
