// Yarn installs no peer dependencies. Importing this first explains a missing graphql.
import { installAdvice } from './node-package-manager';

// Asked separately, since Jest drops the MODULE_NOT_FOUND code of an error under Yarn PnP.
function isInstalled(resolve: () => unknown): boolean {
  try {
    resolve();
    return true;
  } catch {
    return false;
  }
}

try {
  // Not `require.resolve` alone, which would fail in a bundle that holds graphql.
  require('graphql/version.js');
} catch (error) {
  if (isInstalled(() => require.resolve('graphql'))) throw error;
  const hasNock = isInstalled(() => require.resolve('nock'));
  const advice = installAdvice(hasNock ? 'graphql@16' : 'graphql@16 nock@14');
  // eslint-disable-next-line preserve-caught-error -- Yarn's own text would bury the advice
  throw new Error(`querymock needs graphql, which is not installed. ${advice}`);
}
