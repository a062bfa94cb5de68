import assert from 'node:assert';
import { QueryMock } from 'querymock';
import { ENDPOINT, timeEach } from '../measure.mjs';

const query = `
  query Books { books { __typename id ...Cover author { __typename id name } } }
  fragment Cover on Book { title pages }`;

const bookNumber = (n) => ({
  __typename: 'Book',
  id: `b${n}`,
  title: `Book ${n}`,
  pages: n,
  author: { __typename: 'Author', id: `a${n % 50}`, name: `Author ${n % 50}` },
});

/**
 * Milliseconds for a round trip whose reply has that many books, with a fragment and shared ids.
 * Only a reply that `changes` is walked each time.
 */
export async function trip(checkFixtures, count, changes) {
  const queryMock = new QueryMock({ checkFixtures, limits: { recordedCalls: 1 } });
  const books = Array.from({ length: count }, (_, n) => bookNumber(n));
  queryMock.mockQuery({ name: 'Books', data: { books } });
  const headers = { 'content-type': 'application/json' };
  const init = { method: 'POST', headers, body: JSON.stringify({ query }) };
  const request = async () => {
    if (changes) books[0].pages++;
    const { data } = await (await queryMock.fetch(ENDPOINT, init)).json();
    assert.strictEqual(data.books.length, count);
  };
  const estimate = await timeEach(2, request);
  const time = await timeEach(Math.ceil(100 / estimate), request);
  assert.deepStrictEqual(queryMock.warnings(), []);

  // Shows that the check reached the last book.
  delete books.at(-1).title;
  queryMock.mockQuery({ name: 'Books', data: { books }, checkFixtures: 'fail' });
  await request();
  assert.deepStrictEqual(queryMock.warnings()[0].path, ['books', count - 1, 'title']);
  return time;
}
