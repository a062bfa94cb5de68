import { Client, fetchExchange } from '@urql/core';
import { expect } from 'chai';
import { ENDPOINT, mounted, until } from '../support/helpers.mjs';

describe('urql', () => {
  const client = new Client({
    url: ENDPOINT,
    exchanges: [fetchExchange],
    fetchSubscriptions: true,
  });

  it('queries by GET, and uploads by POST', async () => {
    const queryMock = mounted();
    const user = queryMock.mockQuery({ name: 'User', variables: { id: 1 }, data: { user: 'Ada' } });
    const save = queryMock.mockQuery({ name: 'Save', data: { save: true } });
    expect(
      (await client.query('query User($id: ID) { user(id: $id) }', { id: 1 })).data,
    ).to.deep.equal({ user: 'Ada' });
    await client.mutation('mutation Save($file: Upload) { save(file: $file) }', {
      file: new File(['hi'], 'a.txt'),
    });
    expect([user.lastCall().method, `${save.variables().file.content}`]).to.deep.equal([
      'GET',
      'hi',
    ]);
  });

  it('merges @defer and @stream', async () => {
    const data = { user: { id: 1, name: 'Ada', tags: ['a', 'b'] } };
    mounted().mockQuery({ name: 'User', data });
    const results = [];
    client
      .query('query User { user { id tags @stream ... @defer { name } } }')
      .subscribe((result) => results.push(result));
    await until(() => results.at(-1)?.hasNext === false);
    expect([results[0].data, results.at(-1).data]).to.deep.equal([
      { user: { id: 1, tags: [] } },
      data,
    ]);
  });

  it('subscribes', async () => {
    const ticks = mounted().mockSubscription({ name: 'Ticks' });
    const seen = [];
    client
      .subscription('subscription Ticks { tick }')
      .subscribe(({ data }) => seen.push(data.tick));
    [1, 2].forEach((tick) => ticks.next({ tick }));
    await until(() => seen.length === 2);
    expect(seen).to.deep.equal([1, 2]);
  });
});
