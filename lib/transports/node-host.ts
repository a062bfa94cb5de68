// Importing this loads nock, and makes it and the server a QueryMock's transports.
import { type Host, host } from './host';
import { pendingArrival } from './nock/arrivals';
import './nock/no-match';
import { addRoute, removeRoute } from './nock/router';
import type * as server from './server';

Object.assign(host, {
  addRoute: (route) => addRoute(route, 'first'),
  removeRoute,
  pendingArrival,
  listen: (endpoint, options) =>
    (require('./server') as typeof server).startServer(endpoint, options),
} satisfies Host);
