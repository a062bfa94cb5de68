import * as querymock from 'querymock';
import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import cases from './cases.cjs';

cases({ querymock, it, expect, hooks: { beforeEach, afterEach }, timers: vi });
