import type { QueryMockOptions, SchemaOption } from '../mocks/options/config';
import { QueryMock as Core } from '../query-mock';
import { nodeHost } from '../transports/node/host';
import type * as watching from '../watch';
import type { Watch } from '../watch/watcher';

const watch: Watch = (...args) => (require('../watch') as typeof watching).watch(...args);
const host = { ...nodeHost, watch };

/**
 * Answers an app's GraphQL requests from mocks, and records them.
 * @example
 * const queryMock = new QueryMock();
 * queryMock.attach('https://api.example.com/graphql');
 *
 * it('loads the user', async () => {
 *   const user = queryMock.mockQuery({ name: 'User', data: { user: { name: 'Ada' } } });
 *   await loadUser('1');
 *   expect(user.variables()).toEqual({ id: '1' });
 * });
 */
export class QueryMock<out TSchema extends SchemaOption = SchemaOption> extends Core<TSchema> {
  constructor(options?: QueryMockOptions<TSchema>) {
    super(options, host);
  }
}
