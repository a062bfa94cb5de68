import { http, HttpResponse } from 'msw';
import { setupServer } from 'msw/node';
import * as querymock from 'querymock';
import { afterAll, afterEach, beforeAll, vi } from 'vitest';
import define from './watch.cjs';

const server = setupServer();
beforeAll(() => server.listen({ onUnhandledRequest: 'bypass', onUnhandledFrame: 'bypass' }));
afterEach(() => server.resetHandlers());
afterAll(() => server.close());
const headers = { 'access-control-allow-origin': '*' };
const answer = (url, body) =>
  server.use(http.post(url, () => HttpResponse.json(body, { headers })));
define(querymock, server, answer, vi);
