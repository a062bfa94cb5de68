// Importing this loads nock, and makes it and the server a QueryMock's transports.
import type * as json from '../files/read-json';
import { nodeIsolator } from '../platform/node-isolation';
import { type Host, host } from './host';
import type * as network from './network/send';
import { addRoutes, removeRoutes } from './nock/router';
import './node/patches';
import './node/quick-response';
import { watchFetchStubs } from './node/fetch-stubs';
import type * as server from './server';
import type * as app from './server/app/listener';

Object.assign(host, {
  intercept: (routes) => addRoutes(routes, 'first'),
  release: removeRoutes,
  listen: (endpoint, options) =>
    (require('./server') as typeof server).startServer(endpoint, options),
  listenForApp: (...args) => (require('./server/app/listener') as typeof app).listenForApp(...args),
  forward: (request) => (require('./network/send') as typeof network).forwardToNetwork(request),
  readJson: (location) => (require('../files/read-json') as typeof json).readJsonFile(location),
  watchStubs: watchFetchStubs,
  isolator: nodeIsolator,
} satisfies Host);
