import { QueryMock } from 'querymock';
import { vi } from 'vitest';
import define from '../jsdom/xhr.cjs';

define(QueryMock, vi);
