import { expect } from 'chai';
import { createClient } from 'graphql-sse';
import { ENDPOINT, mounted } from '../support/helpers.mjs';

// Subscriptions with this client are in protocol/streams.spec.mjs.
describe('graphql-sse, built at module level', () => {
  const client = createClient({ url: ENDPOINT, retryAttempts: 0 });
  async function collect(query) {
    const results = [];
    for await (const result of client.iterate({ query })) results.push(result);
    return results;
  }

  it("gets a query's result, or its errors, as one event", async () => {
    mounted().cleanup();
    mounted().mockQuery({ name: 'Q', data: { a: 1 } });
    expect(await collect('query Q { a }')).to.deep.equal([{ data: { a: 1 } }]);
    expect((await collect('{'))[0].errors[0].message).to.include('Syntax Error');
  });
});
