import { expect } from 'chai';
import { GraphQLClient } from 'graphql-request';
import { ENDPOINT, mounted, rejection } from '../support/helpers.mjs';

describe('graphql-request', () => {
  const client = new GraphQLClient(ENDPOINT, { headers: { Authorization: 'Bearer t' } });
  const document = 'query User($id: ID) { user(id: $id) }';

  it('sends single and batched requests', async () => {
    const user = mounted().mockQuery({ name: 'User', data: ({ id }) => ({ user: id }) });
    expect(await client.request(document, { id: 1 })).to.deep.equal({ user: 1 });
    const batch = await client.batchRequests([2, 3].map((id) => ({ document, variables: { id } })));
    expect(batch.map(({ data }) => data.user)).to.deep.equal([2, 3]);
    expect(user.body()).to.deep.equal({
      query: document,
      variables: { id: 1 },
      operationName: 'User',
    });
    expect([user.callCount, user.headers('Authorization')]).to.deep.equal([
      3,
      { authorization: 'Bearer t' },
    ]);
  });

  it('sees an error status as a response', async () => {
    mounted().mockQuery({ name: 'User', status: 403 });
    expect((await rejection(client.request(document))).response.status).to.equal(403);
  });
});
