const { QueryMock } = require('querymock');

describe('suite', () => {
  const queryMock = new QueryMock();
  queryMock.attach('http://127.0.0.1:4010/graphql');
  const miss = (name) => queryMock.fetch(`/graphql?query=query ${name} { a }`).catch(() => {});

  it('callback', (done) => void miss('InCallback').then(() => done()));
  it('own failure', async () => {
    await miss('BehindTheFailure');
    throw new Error('The spinner never went away');
  });
  describe('inner', () => {
    afterEach(() => miss('InAHook'));
    it('hook', () => queryMock.assertNotCalled());
  });
  describe('later', () => it('clean', () => queryMock.assertNotCalled()));
});

describe('through nock', () => {
  const queryMock = new QueryMock();
  queryMock.attach('http://127.0.0.1:4010/graphql');

  it('wrong port', async () => {
    queryMock.mockQuery({ name: 'A' });
    await fetch('http://127.0.0.1:4011/graphql');
  });
  it('not awaited', () =>
    void fetch('http://127.0.0.1:4010/graphql?query=query Late { a }').catch(() => {}));
});
