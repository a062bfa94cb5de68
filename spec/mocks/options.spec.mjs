import { expect } from 'chai';
import { QueryMock } from 'querymock';
import { ENDPOINT, thrownBy } from '../support/helpers.mjs';

describe('A wrong option', () => {
  for (const [config, message] of [
    [undefined, 'expected an object of options'],
    [{ data: {} }, 'with "name", "query" or "field"'],
    [{ name: 'Q', varaibles: {} }, 'unknown option "varaibles". Did you mean "variables"?'],
    [{ name: 'Q', errors: [] }, 'Did you mean "graphqlErrors"?'],
    [{ name: 'Q', constructor: 1 }, 'unknown option "constructor"'],
    [{ name: 7 }, '"name" must be a string or a RegExp, but it is 7'],
    [{ name: 'query Q { a }' }, 'Pass it as "query"'],
    [{ name: 'Q', field: 'a' }, 'Keep one of them'],
    [{ name: 'Q', args: { id: 1 } }, '"args" are the arguments of a root field'],
    [{ field: 'a', args: { id: 1n } }, 'args.id is a BigInt'],
    [{ name: 'Q', headers: { a: 'b' } }, 'assertCalledWith({ headers })'],
    [{ query: { kind: 'Fragment', name: 'F' } }, "Relay's artifact of an operation"],
    [{ query: '{ a' }, 'Syntax Error: Expected Name, found <EOF>. (line 1, column 4)'],
    [{ query: 'query A { a } query B { b }' }, 'holds several (A, B)'],
    [{ query: 'query A { a }', operation: 'mutation' }, 'holds a query'],
    [{ name: 'Q', operation: 'read' }, 'one of "query", "mutation", "subscription"'],
    [{ name: 'Q', times: 0 }, 'a whole number from 1'],
    [{ name: 'Q', times: 2, persist: false }, 'Keep one'],
    [{ name: 'Q', status: '500' }, 'an HTTP status from 200 to 599, but it is "500"'],
    [{ name: 'Q', delay: -1 }, 'milliseconds'],
    [{ name: 'Q', data: new Error('No') }, 'use graphqlErrors or networkError'],
    [{ name: 'Q', variables: { id: 1n } }, 'variables.id is a BigInt'],
    [{ name: 'Q', responseHeaders: { 'a b': 'c' } }, 'header names'],
  ]) {
    it(`throws at registration: ${message}`, () => {
      const error = thrownBy(() => new QueryMock().mockQuery(config));
      expect(error.message).to.include(message);
      expect(error.stack.split('\n')[1]).to.include('options.spec.mjs');
    });
  }

  for (const [options, message] of [
    [{ automock: true }, 'Did you mean "autoMock"?'],
    [{ autoMock: true }, '"autoMock" needs a "schema"'],
    [{ fill: false }, '"fill" needs a "schema"'],
    [{ limits: { dept: 3 } }, 'Did you mean "depth"?'],
    [{ persistedQueries: { a: 1 } }, 'ids and query texts'],
  ]) {
    it(`throws in the constructor: ${message}`, () => {
      expect(() => new QueryMock(options)).to.throw(message);
    });
  }

  it('includes a URL that is neither absolute nor a path', () => {
    for (const url of [
      'graphql',
      'localhost:4000/graphql',
      'ftp://127.0.0.1/graphql',
      undefined,
      /graphql/,
      [ENDPOINT, 7],
    ]) {
      expect(() => new QueryMock().setup(url)).to.throw('must be absolute http(s)');
    }
  });

  it('includes hooks that attach cannot use', () => {
    expect(() => new QueryMock().attach(ENDPOINT, {})).to.throw('{ beforeEach, afterEach }');
  });
});
