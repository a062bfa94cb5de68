import * as querymock from 'querymock';
import { afterEach, beforeEach, it } from 'vitest';
import suite from '../suites/concurrent.cjs';

// With a fixture, Vitest reads the parameters of each test and hook.
const concurrently = it.extend({ unused: 1 }).concurrent;
suite({ querymock, concurrently, beforeEach, hooks: { beforeEach, afterEach } });
