import { expect } from 'chai';
import { QueryMock } from 'querymock';
import { ENDPOINT, jsonPost } from '../support/helpers.mjs';
import { printed } from '../support/hooks.mjs';

const ask = (queryMock, query, variables) =>
  queryMock.fetch(ENDPOINT, jsonPost({ query, variables })).catch((error) => error);

describe('A warning that tests repeat', () => {
  async function inEachTest(queryMock, test) {
    for (let n = 0; n < 3; n++) {
      queryMock.reset();
      await test(n);
    }
  }

  it('is printed in full once, and stays whole in warnings()', async () => {
    const queryMock = new QueryMock({ onMiss: 'warn' });
    await inEachTest(queryMock, async (id) => {
      queryMock.mockQuery({ name: 'Book', data: { book: {} } });
      await ask(queryMock, 'query Book { book { isbn } }');
      await ask(queryMock, 'query IsAdmin($id: Int) { admin(id: $id) }', { id });
    });
    const reminders = [
      'QueryMock warning: In "Book", book is missing isbn. It is explained above.',
      'QueryMock warning: The query "IsAdmin" has no mock. It is explained above.',
    ];
    expect(printed[0]).to.include('book.isbn is selected but missing. Add it');
    expect(printed[1]).to.include('To answer this request');
    expect(printed.slice(2)).to.deep.equal([...reminders, ...reminders]);
    expect(queryMock.warnings()[1].message).to.include('variables: { id: 2 }');
  });

  it('is in full again where the mistake is another', async () => {
    const queryMock = new QueryMock({ onMiss: 'warn' });
    await inEachTest(queryMock, (id) => {
      queryMock.mockQuery({ name: 'Book', variables: { id: 9 } });
      return ask(queryMock, 'query Book($id: Int) { book(id: $id) }', { id });
    });
    expect(printed.filter((it) => it.includes('To answer this request'))).to.have.length(3);
  });
});

describe("A mock's warnings", () => {
  it('say where their list is cut', async () => {
    const queryMock = new QueryMock();
    const keys = Array.from({ length: 25 }, (_, n) => `p${n}`);
    queryMock.mockQuery({ name: 'Q', data: Object.fromEntries(keys.map((key) => [key, { key }])) });
    await ask(queryMock, `query Q { ${keys.map((key) => `${key} { id }`).join(' ')} }`);
    const lines = printed.join().split('\n');
    expect(lines).to.have.length(20);
    expect(lines.filter((it) => it.includes('any more are left out'))).to.eql([lines[19]]);
  });
});

describe('Control and direction characters', () => {
  it('are escaped in a miss, and its mock still matches when pasted', async () => {
    const queryMock = new QueryMock({ onMiss: 'warn' });
    const text = 'a\u009b2J\u202eb\u007f';
    const request = [`query Q($t: String) { a(t: $t) }`, { t: text, [text]: 1 }];
    queryMock.mockQuery({ name: 'Q', variables: { t: RegExp(`${text}$$.`) } });
    const { message } = await ask(queryMock, ...request);
    await ask(queryMock, `{ a(t: "${text}") }`);
    expect(printed.join())
      .to.include('a\\u009b2J\\u202eb')
      .and.not.match(/[\u007f-\u009f\u202e]/);
    new Function('queryMock', message.slice(message.indexOf('queryMock.mock')))(queryMock);
    expect((await ask(queryMock, ...request)).status).to.equal(200);
  });
});

describe('With a schema, advice', () => {
  const schema = `type Query { me: User!, node: Node } interface Node { id: ID! } enum Role { ADMIN }
    type User implements Node { id: ID!, name: String, role: Role!, tags: [String]!, boss: User! }`;
  async function adviceFor(query, data) {
    const queryMock = new QueryMock({ schema });
    queryMock.mockQuery({ name: /./, customHandler: () => [200, { data }] });
    await ask(queryMock, `query Q ${query}`);
    return queryMock.warnings()[0].message;
  }

  for (const [query, data, advice] of [
    ['{ me { id } }', { me: {} }, 'Add it, with a value of the type ID!, such as "1".'],
    ['{ me { name } }', { me: {} }, 'Add it, with null if it has no value.'],
    [
      '{ me { r: role tags boss { id } name } }',
      { me: {} },
      'such as r: "ADMIN", tags: [], boss: { id: … }. The others may be null.',
    ],
    ['{ me { id } }', { me: 1 }, 'Make it an object with id.'],
    ['{ node { __typename ... on Node { id } } }', { node: { id: 1 } }, "Add __typename: 'User'."],
  ]) {
    it(`fits the type: ${advice}`, async () =>
      expect(await adviceFor(query, data)).to.satisfy((it) => it.endsWith(advice)));
  }
});

describe('A body with errors under another key', () => {
  it('is told to write errors', async () => {
    const queryMock = new QueryMock();
    const result = { error: { errors: [{ message: 'No' }] } };
    queryMock.mockResponses([{ request: { query: 'query Q { a }' }, result }]);
    await ask(queryMock, 'query Q { a }');
    expect(printed.join()).to.include('Write { errors: [{ message }] }.').and.not.include('data:');
  });
});
