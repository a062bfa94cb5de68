import type { MockedResponse } from '../mocks/apollo/types';
import type { Dictionary } from '../values/kinds';
import { isVersion3 } from './adapter';
import type { ComponentClass, Installed, MockLinkClass } from './installed';

/** Gives nothing where React is not installed. */
export function createMockedProvider(installed: Installed, MockLink: MockLinkClass): unknown {
  const { testing, react } = installed;
  return isVersion3(installed)
    ? testing.MockedProvider && forApollo3(testing.MockedProvider, MockLink)
    : react && forApollo4(installed, react, MockLink);
}

const mocksIn = ({ mocks }: Dictionary) => (mocks || []) as MockedResponse[];

/** Apollo's own, given our link. */
function forApollo3(Original: ComponentClass, MockLink: MockLinkClass) {
  return class MockedProvider extends Original {
    constructor(props: Dictionary) {
      const { link, addTypename, showWarnings } = props;
      super({
        ...props,
        link: link || new MockLink(mocksIn(props), addTypename, { showWarnings }),
      });
      this.props = props;
    }
  };
}

/** Apollo 4 keeps its own in a module that Apollo 3 lacks, which a bundler cannot import for one alone. */
function forApollo4(
  { core: { ApolloClient, InMemoryCache }, checkCaller }: Installed,
  { React, ApolloProvider }: NonNullable<Installed['react']>,
  MockLink: MockLinkClass,
) {
  return class MockedProvider extends React.Component {
    state: { client: { stop(): void } };

    constructor(props: Dictionary) {
      super(props);
      checkCaller?.('react');
      const { cache, link, defaultOptions, localState, devtools, showWarnings } = props;
      const linkOptions = { showWarnings, defaultOptions: props.mockLinkDefaultOptions };
      const client = new ApolloClient({
        link: link || new MockLink(mocksIn(props), linkOptions),
        cache: cache || new InMemoryCache(),
        defaultOptions,
        localState,
        devtools,
      });
      this.state = { client };
    }

    componentWillUnmount(): void {
      this.state.client.stop();
    }

    render(): unknown {
      const { children, childProps } = this.props;
      if (!React.isValidElement(children)) return null;
      const child = React.cloneElement(children, { ...(childProps as Dictionary) });
      return React.createElement(ApolloProvider, this.state, child);
    }
  };
}
