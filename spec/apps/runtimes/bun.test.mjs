import { afterEach, beforeEach, test } from 'bun:test';
import { defineCases } from './cases.mjs';

defineCases(test, { beforeEach, afterEach });
