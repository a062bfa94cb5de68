const server = require('msw/node').setupServer();
const listen = () => server.listen({ onUnhandledRequest: 'error' });
if (process.env.MSW_FIRST) {
  listen();
  afterAll(() => server.close());
} else {
  beforeEach(listen);
  afterEach(() => server.close());
}
const axios = require('../../../node_modules/axios/dist/node/axios.cjs');

require('./msw.cjs')(require('querymock'), server, require('msw'), axios);
