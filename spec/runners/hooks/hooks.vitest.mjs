import * as querymock from 'querymock';
import * as vitest from 'vitest';
import cases from './cases.cjs';

cases(querymock, vitest);
