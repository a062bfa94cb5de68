import { afterEach, beforeEach, describe, it } from 'node:test';
import * as querymock from 'querymock';
import cases from './cases.cjs';

describe('suite', () => cases({ querymock, it, hooks: { beforeEach, afterEach } }));
