import { expect } from 'chai';
import relay from 'relay-runtime';
import { ENDPOINT, jsonPost, mounted } from '../support/helpers.mjs';
import { library } from '../support/library.mjs';

const text = 'query BookQuery($id: ID) { book(id: $id) { id title } }';

/** The artifact that relay-compiler makes of `text`. */
function artifact(params) {
  const argumentDefinitions = [{ kind: 'LocalArgument', name: 'id', defaultValue: null }];
  const selections = [
    {
      kind: 'LinkedField',
      name: 'book',
      concreteType: 'Book',
      plural: false,
      args: [{ kind: 'Variable', name: 'id', variableName: 'id' }],
      selections: ['id', 'title'].map((name) => ({ kind: 'ScalarField', name })),
    },
  ];
  const shared = { name: 'BookQuery', argumentDefinitions, selections };
  return {
    kind: 'Request',
    fragment: { kind: 'Fragment', type: 'Query', ...shared },
    operation: { kind: 'Operation', ...shared },
    params: { name: 'BookQuery', operationKind: 'query', metadata: {}, ...params },
  };
}

describe('Relay', () => {
  for (const [what, params] of [
    ['text', { id: null, cacheID: 'c', text }],
    ['a persisted id', { id: 'p1', text: null }],
  ]) {
    it(`fills its store from a query sent as ${what}`, async () => {
      const mock = mounted({ schema: library, persistedQueries: { p1: text } }).mockQuery({
        name: 'BookQuery',
        data: { book: { title: 'Emma' } },
      });
      const network = relay.Network.create(async ({ id, text: query }, variables) =>
        (await fetch(ENDPOINT, jsonPost({ id, query, variables }))).json(),
      );
      const environment = new relay.Environment({
        network,
        store: new relay.Store(new relay.RecordSource()),
      });
      const data = await relay.fetchQuery(environment, artifact(params), { id: '7' }).toPromise();
      expect([data, mock.variables()]).to.deep.equal([
        { book: { id: '7', title: 'Emma' } },
        { id: '7' },
      ]);
      expect(environment.getStore().getSource().get('7').title).to.equal('Emma');
    });
  }
});
