const querymock = require('querymock');
const nock = require('nock').default ?? require('nock');

nock.disableNetConnect();
afterEach(() => nock.cleanAll());
const cors = { 'access-control-allow-origin': '*' };
const answer = (url, body) => nock(new URL(url).origin).post('/graphql').reply(200, body, cors);
require('./watch.cjs')(querymock, nock, answer, jest);
