import { expect } from 'chai';
import { fakeSchema, QueryMock } from 'querymock';
import { ENDPOINT, rejection } from '../support/helpers.mjs';

describe('A test that counts on rows to answer', () => {
  const schema = 'type Query { books: [Book!]! } type Book { id: ID! }';
  const rows = { Book: [] };

  it('is told that they belong to the fake', () => {
    expect(() => new QueryMock({ schema, rows })).to.throw('fakeSchema(source, { rows })');
  });

  it('is told of autoMock', async () => {
    const queryMock = new QueryMock({ schema: fakeSchema(schema, { rows }) });
    const { message } = await rejection(queryMock.fetch(`${ENDPOINT}?query={ books { id } }`));
    expect(message).to.include('autoMock: true');
  });
});
