import type * as files from 'node:fs';
import { requireOutside } from './node-sandbox';

/** The real one, also in a test file that has `jest.mock('fs')`. */
export const fs = requireOutside('node:fs') as typeof files;
