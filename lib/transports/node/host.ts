import type * as json from '../../files/read-json';
import { nodeIsolator } from '../../platform/node-isolation';
import type { Host } from '../host';
import type * as network from '../network/send';
import type * as app from '../register/listener';
import type * as server from '../server';
import { watchFetchStubs } from './fetch-stubs';
import { installed } from './install';

export const nodeHost: Host = {
  intercept: (routes) => installed().add(routes, 'first'),
  release: (routes) => installed().router.remove(routes),
  listen: (endpoint, options) =>
    (require('../server') as typeof server).startServer(endpoint, options),
  listenForApp: (...args) => (require('../register/listener') as typeof app).listenForApp(...args),
  forward: (request) => (require('../network/send') as typeof network).forwardToNetwork(request),
  readJson: (location) => (require('../../files/read-json') as typeof json).readJsonFile(location),
  watchStubs: (isOurs) => watchFetchStubs(isOurs, (it) => installed().fetch.isStub(it)),
  isolator: nodeIsolator,
};
