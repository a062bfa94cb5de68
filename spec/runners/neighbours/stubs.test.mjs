import { QueryMock } from 'querymock';
import { vi } from 'vitest';
import define from './stubs.cjs';

define(QueryMock, vi);
