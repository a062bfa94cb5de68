// Finds the user's Apollo. Its testing module is loaded by path, as the alias leads its name to us.
import '../platform/node';
import '../platform/node-peers';
import '../report/node';
// Now, as a project's Babel may take seconds over a file that is first loaded inside a test.
import '../explain/fixtures/describe-faults';
import '../explain/miss';
import { installAdvice } from '../platform/node-package-manager';
import { path } from '../platform/node-path';
import { pathToFileURL } from 'node:url';
import { harmlessly } from '../messages/harmlessly';
import { usageError } from '../messages/options';
import { standInFor } from '../apollo';
import type { Installed } from '../apollo/installed';

type React = NonNullable<Installed['react']>;

function locate() {
  const manifest = harmlessly(() => require.resolve('@apollo/client/package.json'));
  if (!manifest) {
    throw usageError('querymock/apollo', `it needs Apollo. ${installAdvice('@apollo/client')}`);
  }
  const hasReact = !!harmlessly(() => require.resolve('react'));
  const isVersion3 = (require(manifest) as { version: string }).version.startsWith('3.');
  return { root: path.dirname(manifest), hasReact, isVersion3 };
}

function exportsOf(testing: unknown, core: unknown, React?: unknown, hooks?: unknown) {
  const react = React && { React, ApolloProvider: (hooks as React).ApolloProvider };
  return { ...(testing as object), ...standInFor({ testing, core, react } as Installed) };
}

export function requireApollo(): object {
  const { root, hasReact, isVersion3 } = locate();
  if (isVersion3) return exportsOf(require(path.join(root, 'testing', hasReact ? '' : 'core')), {});

  // Beside whichever of Apollo 4's two builds the app gets.
  const link = require.resolve('@apollo/client/link');
  const testing: unknown = require(path.join(link, `../../testing/index${path.extname(link)}`));
  const react = hasReact ? ['react', '@apollo/client/react'] : [];
  const [core, ...rest] = ['@apollo/client', ...react].map((name): unknown => require(name));
  return exportsOf(testing, core, ...rest);
}

/** An app that imports Apollo 4 gets its ES modules, and one that imports Apollo 3 gets CommonJS. */
export async function importApollo(load: (name: string) => Promise<object>): Promise<object> {
  const { root, hasReact, isVersion3 } = locate();
  if (isVersion3) return requireApollo();
  const names = [pathToFileURL(path.join(root, 'testing/index.js')).href, '@apollo/client'];
  if (hasReact) names.push('react', '@apollo/client/react');
  const modules: object[] = [];
  // In turn, since Jest cannot link a module for two imports at once.
  for (const name of names) modules.push(await load(name));
  return exportsOf(modules[0], modules[1], modules[2], modules[3]);
}
