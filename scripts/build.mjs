// Builds dist/: the declarations, the code for Node and for browsers, and the vendored parts.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { buildApolloEntries } from './build-apollo.mjs';
import { buildForBrowsers } from './build-browser.mjs';
import { buildForNode } from './build-node.mjs';
import { buildVendor } from './build-vendor.mjs';
import { pruneDeclarations } from './prune-declarations.mjs';

process.chdir(path.join(import.meta.dirname, '..'));
fs.rmSync('dist', { recursive: true, force: true });

const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
// `npm run typecheck` checks the types; skipping that here keeps `npm test` quick.
execFileSync(process.execPath, [tsc, '--noCheck', '--emitDeclarationOnly'], { stdio: 'inherit' });

await Promise.all([buildForNode(), buildForBrowsers(), buildVendor()]);
await buildApolloEntries();
pruneDeclarations();
