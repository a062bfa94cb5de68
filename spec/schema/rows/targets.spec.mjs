import { expect } from 'chai';
import { fakeSchema } from 'querymock/schema';
import { firstOf, warnings } from '../../support/fakes.mjs';

const sdl = `
  type Todo { id: ID!, sku: String!, name: String!, rank: Int }
  input Number { eq: Int, gte: Int, between: [Int!], attributeExists: Boolean, near: Int }
  input Where { id: ID, rank: Number, OR: [Where!] }
  input Pair { name: String }
  input Values { id: ID, sku: String, name: String, customFields: [Pair!], metadata: [Pair!] }
  input Entry { where: Where, _set: Values, data: Values }
  type Affected { affected_rows: Int!, returning: [Todo!]! }
  type Query { todos(filter: Where): [Todo!]! }
  type Mutation {
    updateTodo(input: Values!, condition: Where): Todo
    deleteTodo(input: Values!, condition: Where): Todo
    editTodo(id: ID!, name: String, where: Where): Todo
    update_todo_many(updates: [Entry!]!): [Affected]
    updateTodos(data: [Entry!]!): [Todo]
    deleteTodos(where: [Where!]!): [Todo]
    deleteTodosByName(name: String!): Int
    todoBulkUpdate(selected: [ID!], name: String): Int
    deleteManyTodos(ids: [ID!], where: Where): Int
    createTodo(input: Values!): Todo
    createTodos(names: [String!]!): [Todo]
    createShare(sku: String!): Todo
  }`;

describe('The rows that an operation means', () => {
  let fake, run, warned;
  const mutate = (text) => run(`mutation { ${text} }`);
  const names = () => fake.db.Todo.map(({ name }) => name).join('');
  beforeEach(() => {
    warned = warnings();
    const Todo = [1, 5, 9, null].map((rank, at) => ({
      id: `${at + 1}`,
      sku: `s${at + 1}`,
      name: 'abcd'[at],
      rank,
    }));
    fake = fakeSchema(sdl, { rows: { Todo } });
    run = firstOf(fake);
  });

  const any = '{ rank: { gte: 0 } }';
  for (const [text, left] of [
    [`updateTodo(input: { id: 2, name: "X" }, condition: ${any})`, 'aXcd'],
    [`updateTodo(input: { sku: "s2", name: "X" }, condition: ${any})`, 'aXcd'],
    ['updateTodo(input: { id: 2, name: "X" }, condition: {})', 'aXcd'],
    [`deleteTodo(input: { id: 2 }, condition: ${any})`, 'acd'],
    [`editTodo(id: 2, name: "X", where: ${any})`, 'aXcd'],
  ]) {
    it(`are the one that is named, in ${text}`, () => {
      expect(mutate(`${text} { id }`)).to.deep.equal({ id: '2' });
      expect([names(), warned]).to.deep.equal([left, []]);
    });
  }

  it('are none if the named row fails the condition', () => {
    expect(mutate('deleteTodo(input: { id: 2 }, condition: { rank: { eq: 1 } }) { id }')).to.equal(
      null,
    );
    expect(names()).to.equal('abcd');
  });

  it('are those of each entry of a list, which gets a result of its own', () => {
    const updates = `[{ where: { id: 1 }, _set: { name: "X" } }, { where: { id: 7 }, _set: { name: "Z" } },
      { where: { rank: { gte: 5 } }, _set: { name: "Y" } }]`;
    expect(
      mutate(`update_todo_many(updates: ${updates}) { affected_rows returning { id } }`),
    ).to.deep.equal([
      { affected_rows: 1, returning: [{ id: '1' }] },
      { affected_rows: 0, returning: [] },
      { affected_rows: 2, returning: [{ id: '2' }, { id: '3' }] },
    ]);
    expect(names()).to.equal('XYYd');
    mutate(
      'updateTodos(data: [{ where: { id: 2 }, data: { name: "B" } }, { where: { id: 4 }, data: { name: "D" } }]) { id }',
    );
    expect(names()).to.equal('XBYD');
    expect(mutate('deleteTodos(where: [{ id: 1 }, { id: 3 }]) { name }')).to.deep.equal([
      { name: 'X' },
      { name: 'Y' },
    ]);
    expect([names(), warned]).to.deep.equal(['BD', []]);
  });

  for (const [text, reason] of [
    [
      'update_todo_many(updates: [{ _set: { name: "X" } }]) { affected_rows }',
      'do not say which Todo',
    ],
    ['todoBulkUpdate(selected: [1], name: "X")', 'do not say which Todo'],
    ['deleteManyTodos(ids: null)', 'do not say which Todo'],
    ['createTodos(names: ["x", "y"]) { id }', 'its input (names) names no field'],
    ['createShare(sku: "s1") { id }', 'its name is not that of a create'],
    [`updateTodo(input: { name: "X" }, condition: ${any}) { id }`, 'do not say which Todo'],
    [
      'deleteTodo(input: { id: 2 }, condition: { rank: { near: 5 } }) { id }',
      '"near" is not understood',
    ],
  ]) {
    it(`are not guessed, in ${text}`, () => {
      mutate(text);
      expect(names()).to.equal('abcd');
      expect(warned.join()).to.include(reason);
    });
  }

  it('are all that match for a name in the plural, and none for an empty OR', () => {
    mutate('editTodo(id: 3, name: "a") { id }');
    expect([mutate('deleteTodosByName(name: "a")'), names()]).to.deep.equal([2, 'bd']);
    expect([mutate('deleteManyTodos(where: { OR: [] })'), names()]).to.deep.equal([0, 'bd']);
    expect([mutate('deleteManyTodos'), names()]).to.deep.equal([2, '']);
  });

  it('are one, whatever lists its input holds', () => {
    mutate('createTodo(input: { name: "e", customFields: [{ name: "x" }, { name: "y" }] }) { id }');
    mutate('createTodo(input: { name: "f", metadata: [] }) { id }');
    expect(names()).to.equal('abcdef');
  });

  it('may lie between two values, or lack one', () => {
    const found = (rank) =>
      run(`{ todos(filter: { rank: ${rank} }) { name } }`)
        .map(({ name }) => name)
        .join('');
    expect([found('{ between: [5, 9] }'), found('{ attributeExists: false }')]).to.deep.equal([
      'bc',
      'd',
    ]);
  });
});
