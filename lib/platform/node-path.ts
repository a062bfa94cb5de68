import type * as paths from 'node:path';
import { requireOutside } from './node-sandbox';

/** The real one, also in a test file that has `jest.mock('path')`. */
export const path = requireOutside('node:path') as typeof paths;
