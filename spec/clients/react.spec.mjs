import { ApolloClient, HttpLink, InMemoryCache } from '@apollo/client';
import * as apollo from '@apollo/client/react';
import { expect } from 'chai';
import * as hooks from 'graphql-hooks';
import { gql } from 'querymock';
import { createElement as h, Suspense, use, useEffect } from 'react';
import { withDom } from '../support/dom.mjs';
import { ENDPOINT, mounted } from '../support/helpers.mjs';

const NAME = 'query Name { name }';
const RENAME = 'mutation Rename($to: String) { rename(to: $to) }';

/** The same app on each library. */
const libraries = {
  "Apollo's hooks"() {
    const client = new ApolloClient({
      link: new HttpLink({ uri: ENDPOINT }),
      cache: new InMemoryCache(),
    });
    return {
      wrapper: ({ children }) => h(apollo.ApolloProvider, { client }, children),
      useName: (pollInterval) => apollo.useQuery(gql(NAME), { pollInterval }),
      useRename: () => apollo.useMutation(gql(RENAME), { refetchQueries: ['Name'] })[0],
      useSuspendedName: () => apollo.useSuspenseQuery(gql(NAME)).data.name,
    };
  },
  'graphql-hooks'() {
    const value = new hooks.GraphQLClient({ url: ENDPOINT, logErrors: false });
    let request;
    return {
      wrapper: ({ children }) => h(hooks.ClientContext.Provider, { value }, children),
      // It has no polling or Suspense of its own, so these are what its users write.
      useName(interval) {
        const result = hooks.useQuery(NAME, { refetchAfterMutations: [RENAME] });
        useEffect(() => {
          const timer = interval && setInterval(result.refetch, interval);
          return () => clearInterval(timer);
        }, [interval, result.refetch]);
        return result;
      },
      useRename: () => hooks.useMutation(RENAME)[0],
      useSuspendedName: () => use((request ??= value.request({ query: NAME }))).data.name,
    };
  },
};

for (const [title, createLibrary] of Object.entries(libraries)) {
  describe(`React with ${title}`, () => {
    const dom = withDom();
    let queryMock, library;
    beforeEach(() => {
      queryMock = mounted();
      library = createLibrary();
    });
    const show = (element) => dom.render(element, { wrapper: library.wrapper });

    function Profile({ poll }) {
      const { data, error } = library.useName(poll);
      const rename = library.useRename();
      if (error) return 'Something went wrong';
      return data
        ? h('button', { onClick: () => rename({ variables: { to: 'Grace' } }) }, data.name)
        : 'Loading';
    }

    it('shows loading, then data', async () => {
      const release = queryMock.mockQueryWithControlledResolution({
        name: 'Name',
        data: { name: 'Ada' },
      });
      const page = show(h(Profile));
      await release.waitForCall();
      expect(page.container.textContent).to.equal('Loading');
      release();
      expect((await page.findByRole('button')).textContent).to.equal('Ada');
    });

    it('shows an error', async () => {
      const name = queryMock.mockQuery({ name: 'Name', status: 500 });
      await show(h(Profile)).findByText('Something went wrong');
      expect(name.callCount).to.equal(1);
    });

    it('refetches after a mutation', async () => {
      queryMock.mockQuery({ name: 'Name', data: { name: 'Grace' } });
      queryMock.mockQuery({ name: 'Name', data: { name: 'Ada' }, times: 1 });
      const rename = queryMock.mockQuery({ name: 'Rename', data: { rename: true } });
      const page = show(h(Profile));
      dom.fireEvent.click(await page.findByText('Ada'));
      await page.findByText('Grace');
      expect(rename.allVariables()).to.deep.equal([{ to: 'Grace' }]);
    });

    it('polls one mock', async () => {
      const name = queryMock.mockQuery({
        name: 'Name',
        data: () => ({ name: `Poll ${Math.min(name.callCount, 3)}` }),
      });
      await show(h(Profile, { poll: 25 })).findByText('Poll 3');
      expect(name.callCount).to.be.at.least(3);
    });

    it('suspends', async () => {
      const release = queryMock.mockQueryWithControlledResolution({
        name: 'Name',
        data: { name: 'Ada' },
      });
      const page = await dom.act(async () =>
        show(h(Suspense, { fallback: 'Waiting' }, h(library.useSuspendedName))),
      );
      await release.waitForCall();
      expect(page.container.textContent).to.equal('Waiting');
      await dom.act(async () => release() ?? queryMock.settled());
      expect((await page.findByText('Ada')).textContent).to.equal('Ada');
    });

    it('tests a hook alone', async () => {
      queryMock.mockQuery({ name: 'Name', data: { name: 'Ada' } });
      const { result } = dom.renderHook(() => library.useName(), { wrapper: library.wrapper });
      expect(result.current.loading).to.equal(true);
      await dom.waitFor(() => expect(result.current.data).to.deep.equal({ name: 'Ada' }));
    });
  });
}
