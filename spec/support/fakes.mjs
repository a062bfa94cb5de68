import fs from 'node:fs';
import { createRequire } from 'node:module';
import { expect } from 'chai';
import { later } from './hooks.mjs';

const shopifyFile = createRequire(import.meta.url).resolve(
  '@shopify/hydrogen-react/storefront.schema.json',
);
export const shopifyIntrospection = () => JSON.parse(fs.readFileSync(shopifyFile, 'utf8'));

/** Runs operations that must have no errors, and gives the value of the first root field. */
export const firstOf = (fake) => (query, options) => {
  const { data, errors } = fake.execute(query, options);
  expect(errors, query).to.equal(undefined);
  return Object.values(data)[0];
};

/** Collects the warnings that are emitted until the end of the test, in place of printing them. */
export function warnings() {
  const [seen, { emitWarning }] = [[], process];
  process.emitWarning = (message) => seen.push(String(message));
  later(() => (process.emitWarning = emitWarning));
  return seen;
}
