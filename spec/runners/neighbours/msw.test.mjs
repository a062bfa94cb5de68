import axios from 'axios';
import * as msw from 'msw';
import { setupServer } from 'msw/node';
import * as querymock from 'querymock';
import { afterAll, beforeAll } from 'vitest';
import define from './msw.cjs';

const server = setupServer();
beforeAll(() => server.listen({ onUnhandledRequest: 'error' }));
afterAll(() => server.close());
define(querymock, server, msw, axios);
