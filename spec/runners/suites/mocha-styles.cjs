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
