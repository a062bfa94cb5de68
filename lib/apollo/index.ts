import { isFunction } from '../values/kinds';
import type { Installed } from './installed';
import { type Core, createMockLink } from './link';
import { createMockedProvider } from './provider';
import type * as tie from './tie';

/** What `querymock/apollo` exports beside, or in place of, the installed testing module's own. */
export function standInFor(installed: Installed, core: Core) {
  if (!isFunction(installed.testing.MockLink)) {
    const problem =
      `it finds no MockLink in the testing module of @apollo/client ${installed.version}. If an ` +
      'alias leads that module here, make the alias match only the whole name: ' +
      "'^@apollo/client/testing(/react)?$'. Otherwise update querymock.";
    throw core.load().usageError('querymock/apollo', problem);
  }
  const MockLink = createMockLink(installed, core);
  const MockedProvider =
    createMockedProvider(installed, MockLink) ??
    function MockedProvider() {
      const problem = 'React is not installed. Add react to the project.';
      throw core.load().usageError('MockedProvider', problem);
    };
  const setQueryMock: typeof tie.setQueryMock = (it) => core.load().setQueryMock(it);
  return { MockLink, MockedProvider, setQueryMock };
}
