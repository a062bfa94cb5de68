import { expect } from 'chai';
import fc from 'fast-check';
import { fakeSchema } from 'querymock';
import { firstOf } from '../../support/fakes.mjs';

const sdl = `
  type User { id: ID!, issues: [Issue!]! }
  type Issue { id: ID!, number: Int!, label: String!, author: User! }
  input Values { label: String, number: Int, authorId: ID }
  input Where { label: String }
  type Query { issues(label: String): [Issue!]!, user(id: ID!): User }
  type Mutation {
    createIssue(input: Values!): Issue!
    updateIssue(id: ID!, input: Values!): Issue
    deleteIssue(id: ID!): Boolean!
    updateManyIssues(where: Where!, data: Values!): Int!
    deleteManyIssues(where: Where!): Int!
  }`;

const [labels, users] = [
  ['a', 'b', 'c'],
  ['1', '2'],
];
const step = fc.record({
  kind: fc.constantFrom('create', 'update', 'delete', 'updateMany', 'deleteMany', 'read'),
  id: fc.integer({ min: 1, max: 9 }).map(String),
  number: fc.integer({ min: 1, max: 20 }),
  from: fc.constantFrom(...labels),
  label: fc.constantFrom(...labels),
  authorId: fc.constantFrom(...users),
});

describe('The indexes of rows', () => {
  it('give what a search of a plain array does, in its order, after any mutations', () => {
    const property = fc.property(fc.array(step, { minLength: 10, maxLength: 30 }), (steps) => {
      let model = [6, 2, 4, 1].map((number, at) => ({
        id: String(at + 1),
        number,
        label: labels[at % 3],
        authorId: users[at % 2],
      }));
      const run = firstOf(
        fakeSchema(sdl, { rows: { User: users.map((id) => ({ id })), Issue: model } }),
      );
      const idsWhere = (key, value) =>
        model.filter((row) => row[key] === value).map(({ id }) => ({ id }));

      for (const { kind, id, number, from, label, authorId } of [...steps, { kind: 'read' }]) {
        const values = `label: "${label}", authorId: "${authorId}"`;
        const where = `where: { label: "${from}" }`;
        if (kind === 'create') {
          const made = run(`mutation { createIssue(input: { ${values} }) { id number } }`);
          expect(made.number).to.equal(Math.max(0, ...model.map((row) => row.number)) + 1);
          model.push({ ...made, label, authorId });
        } else if (kind === 'update') {
          run(
            `mutation { updateIssue(id: ${id}, input: { ${values}, number: ${number} }) { id } }`,
          );
          model = model.map((row) => (row.id === id ? { id, number, label, authorId } : row));
        } else if (kind === 'updateMany') {
          run(`mutation { updateManyIssues(${where}, data: { ${values} }) }`);
          model = model.map((row) => (row.label === from ? { ...row, label, authorId } : row));
        } else if (kind === 'delete') {
          run(`mutation { deleteIssue(id: ${id}) }`);
          model = model.filter((row) => row.id !== id);
        } else if (kind === 'deleteMany') {
          expect(run(`mutation { deleteManyIssues(${where}) }`)).to.equal(
            idsWhere('label', from).length,
          );
          model = model.filter((row) => row.label !== from);
        } else {
          for (const it of labels)
            expect(run(`{ issues(label: "${it}") { id } }`)).to.deep.equal(idsWhere('label', it));
          for (const it of users)
            expect(run(`{ user(id: ${it}) { issues { id } } }`).issues).to.deep.equal(
              idsWhere('authorId', it),
            );
        }
      }
    });
    fc.assert(property, { seed: 14, numRuns: 100 });
  });
});
