import { expect } from 'chai';
import fc from 'fast-check';
import { buildSchema, graphql } from 'graphql';
import { fakeSchema } from 'querymock/schema';

const sdl = `
  interface Named { name: String }
  type Part implements Named { name: String, must: Int!, part: Part, sure: Part!, parts: [Part], all: [Part!] }
  type Query { part: Part, sure: Part!, echo(n: Int = 3, list: [Int!]): String }
  type Mutation { step(n: Int!): Int }`;
const schema = buildSchema(sdl);
const fake = fakeSchema(sdl);
const plain = (result) => JSON.parse(JSON.stringify(result));

describe("A fake's executor gives what graphql's gives", () => {
  it('for errors and nulls at any depth, now or later', async () => {
    const source = `{ part { ...Top } sure { name } } fragment Leaves on Part { name must }
      fragment Top on Part { ...Leaves part { ...Leaves } sure { ...Leaves } parts { ...Leaves } all { ...Leaves } }`;
    const property = fc.asyncProperty(
      fc.infiniteStream(fc.noBias(fc.nat(15))),
      fc.boolean(),
      async (numbers, isAsync) => {
        let failures = 0;
        const maybe = (value) => {
          const number = numbers.next().value;
          // With promises, which of two errors is seen first is a matter of timing.
          const result = number === 0 && !(isAsync && failures++) ? new Error('Down') : value;
          return isAsync && number % 4 === 0 ? () => Promise.resolve(result) : result;
        };
        const leaves = () => ({ name: maybe('n'), must: maybe(1) });
        const part = {
          ...leaves(),
          part: maybe(leaves()),
          sure: maybe(leaves()),
          parts: [leaves(), null],
          all: maybe([leaves(), leaves()]),
        };
        const data = { part: maybe(part), sure: maybe(leaves()) };
        expect(await fake.execute(source, { data })).to.deep.equal(
          plain(await graphql({ schema, source, rootValue: data })),
        );
      },
    );
    await fc.assert(property, { seed: 5, numRuns: 300 });
  });

  it('for variables, directives, fragments and introspection', async () => {
    const source = `query ($on: Boolean = true, $n: Int, $list: [Int!]) {
      __typename __proto__: echo(n: $n, list: $list) fixed: echo __type(name: "Named") { kind possibleTypes { name } }
      part { name @skip(if: $on) ... on Named @include(if: $on) { other: name } } }`;
    for (const variables of [{}, { on: false, n: 1 }, { on: true, list: 2 }, { n: 'x' }]) {
      const part = { name: 'n', other: 'n' };
      const ours = fake.execute(source, {
        variables,
        data: { part, echo: (_, args) => JSON.stringify(args) },
      });
      const theirs = await graphql({
        schema,
        source,
        variableValues: variables,
        rootValue: { part, echo: (args) => JSON.stringify(args) },
      });
      expect(JSON.stringify(ours)).to.equal(JSON.stringify(theirs));
    }
  });

  it('for mutations, which run one after another', async () => {
    const log = [];
    const step = async (_, { n }) => {
      log.push(`start ${n}`);
      await new Promise(setImmediate);
      return log.push(`end ${n}`);
    };
    const result = await fake.execute('mutation { a: step(n: 1) b: step(n: 2) }', {
      data: { step },
    });
    expect([result.data, log]).to.deep.equal([
      { a: 2, b: 4 },
      ['start 1', 'end 1', 'start 2', 'end 2'],
    ]);
  });
});
