// The table of docs/architecture.md, held to the deciding function and to real requests.
import fs from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { transform } from 'esbuild';
import { ROOT } from '../support/helpers.mjs';
import { node } from '../support/run.mjs';

const page = fs.readFileSync(path.join(ROOT, 'docs/architecture.md'), 'utf8');
const rows = page.match(/^\| (A mocked URL|Another path|Another origin).*/gm).map((line) =>
  line
    .split('|')
    .slice(1, -1)
    .map((cell) => cell.trim()),
);

const answers = { Yes: [true], No: [false], Any: [true, false] };
const [none, earlier, later, both] = [0, 1, 2, 3].map((bits) => ({
  hasEarlierInterceptor: Boolean(bits & 1),
  hasLaterInterceptor: Boolean(bits & 2),
}));
const interceptors = {
  No: [none],
  'From before `setup`': [earlier],
  'From after `setup`': [later],
  Both: [both],
  Yes: [earlier, later, both],
  Any: [none, earlier, later, both],
};
const mockedOf = { 'A mocked URL': 'url', 'Another origin': 'nothing' };

/** Each set of facts that a row stands for. */
const factsOf = ([target, interceptor, msw, previous]) =>
  interceptors[interceptor].flatMap((known) =>
    answers[msw].flatMap((isMswListening) =>
      answers[previous].map((hasPreviousFetch) => ({
        mocked: mockedOf[target] ?? 'origin',
        ...known,
        isMswListening,
        hasPreviousFetch,
      })),
    ),
  );

describe('Who answers a request', () => {
  let decide;
  before(async () => {
    const source = fs.readFileSync(path.join(ROOT, 'lib/transports/decide.ts'), 'utf8');
    const { code } = await transform(source, { loader: 'ts' });
    ({ decide } = await import(`data:text/javascript,${encodeURIComponent(code)}`));
  });

  it('is in the table once for every set of facts', () => {
    const all = rows.flatMap(factsOf).map((facts) => JSON.stringify(facts));
    expect(all).to.have.length(3 * 4 * 2 * 2);
    expect(new Set(all).size).to.equal(all.length);
  });

  for (const row of rows) {
    it(row.join(' | '), () => {
      for (const facts of factsOf(row)) expect(decide(facts).join(', ')).to.equal(row[4]);
    });
  }

  for (const [hasPreviousFetch, first] of [
    [false, 'querymock'],
    [true, 'querymock'],
    [false, 'msw'],
  ]) {
    const beside = hasPreviousFetch ? 'a previous fetch' : "Node's fetch";
    it(`holds for real requests, with ${beside}, and ${first} started first`, async () => {
      const cases = rows
        .filter(([target]) => target !== 'Another origin')
        .flatMap((row) => factsOf(row).map((facts) => ({ facts, order: row[4].split(', ') })))
        .filter(({ facts }) => facts.hasPreviousFetch === hasPreviousFetch);
      const script = path.join(import.meta.dirname, 'decide/ask-in-turn.mjs');
      const input = JSON.stringify({ first, hasPreviousFetch, cases });
      const { stdout, output } = await node([script, input]);
      expect(stdout, output).to.match(/^\[/);
      for (const { facts, expected, seen } of JSON.parse(stdout))
        expect(seen, JSON.stringify(facts)).to.deep.equal(expected);
    });
  }
});
