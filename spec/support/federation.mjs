import fs from 'node:fs';
import path from 'node:path';

export const FOLDER = path.join(import.meta.dirname, '../fixtures/federation');

/** `accounts`, `products`, `reviews`, or the `supergraph` that they compose to. */
export const sdlOf = (name) => fs.readFileSync(path.join(FOLDER, `${name}.graphql`), 'utf8');
