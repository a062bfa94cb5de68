import assert from 'node:assert';
import { createRequire } from 'node:module';
import { timeOnce } from '../measure.mjs';

const require = createRequire(import.meta.url);

export const load = (how, ...names) =>
  timeOnce(async () => {
    for (const name of names) assert.ok(how === 'require' ? require(name) : await import(name));
  });
