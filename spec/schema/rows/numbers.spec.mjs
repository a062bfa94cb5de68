import { expect } from 'chai';
import { fakeSchema } from 'querymock/schema';
import { firstOf } from '../../support/fakes.mjs';

const sdl = `scalar Big
  type Entry { id: ID!, amount: Big! }
  input Compare { gt: Big, lte: Big, between: [Big!] }
  type Query { entries(sort: String, amount: Compare): [Entry!]! }`;

describe('Numbers that are the same as doubles', () => {
  for (const [low, middle, high] of [
    ['9007199254740995', '9007199254740996', '9007199254740997'],
    ['-9007199254740997', '-9007199254740996', '-9007199254740995'],
    ['0.99999999999999999999', '1', '1.000000000000000000001'],
    [2 ** 54, 2n ** 54n + 1n, '18014398509481985.5'],
  ]) {
    it(`are told apart, from ${low} to ${high}`, () => {
      const Entry = Object.entries({ high, low, middle }).map(([id, amount]) => ({ id, amount }));
      const run = firstOf(fakeSchema(sdl, { rows: { Entry } }));
      const found = (args) => run(`{ entries(${args}) { id } }`).map(({ id }) => id);
      expect(found('sort: "amount"')).to.deep.equal(['low', 'middle', 'high']);
      expect(found('sort: "-amount"')).to.deep.equal(['high', 'middle', 'low']);
      expect(found(`amount: { gt: "${middle}" }`)).to.deep.equal(['high']);
      expect(found(`amount: { lte: "${middle}" }`)).to.deep.equal(['low', 'middle']);
      expect(found(`amount: { between: ["${middle}", "${middle}"] }`)).to.deep.equal(['middle']);
    });
  }

  it('are told apart as ids', () => {
    const ids = [{ id: '9007199254740992' }, { id: '9007199254740993' }];
    const run = firstOf(fakeSchema(sdl, { rows: { Entry: ids.toReversed() } }));
    expect(run('{ entries(sort: "id") { id } }')).to.deep.equal(ids);
  });
});
