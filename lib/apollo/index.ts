import { usageError } from '../messages/options';
import { isFunction } from '../values/kinds';
import type { Installed } from './installed';
import { createMockLink } from './link';
import { createMockedProvider } from './provider';
import { setQueryMock } from './tie';

/** What `querymock/apollo` exports beside, or in place of, the installed testing module's own. */
export function standInFor(installed: Installed) {
  if (!isFunction(installed.testing.MockLink)) {
    throw usageError(
      'querymock/apollo',
      "an alias keeps it from loading Apollo's own testing module. Make the alias match only " +
        "the whole name: '^@apollo/client/testing(/react)?$'.",
    );
  }
  const MockLink = createMockLink(installed);
  return { MockLink, MockedProvider: createMockedProvider(installed, MockLink), setQueryMock };
}
