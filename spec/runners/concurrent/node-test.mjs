import { afterEach, beforeEach, describe, it } from 'node:test';
import * as querymock from 'querymock';
import suite from '../suites/concurrent.cjs';

describe('suite', { concurrency: 4 }, () =>
  suite({ querymock, concurrently: it, beforeEach, hooks: { beforeEach, afterEach } }),
);
