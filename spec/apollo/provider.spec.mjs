import { expect } from 'chai';
import { createElement as h, StrictMode } from 'react';
import { QueryMock } from 'querymock';
import { apollos } from '../support/apollo.mjs';
import { withDom } from '../support/dom.mjs';
import { later, printed } from '../support/hooks.mjs';
import { holdsToTheirs } from './same-as-theirs.mjs';

for (const [version, apollo] of Object.entries(apollos)) {
  const { gql, ours, theirs, useQuery } = apollo;
  const BOOK = gql('query Book { book { title } }');
  const titled = (title, query = BOOK) => ({
    request: { query },
    result: { data: { book: { __typename: 'Book', title } } },
  });

  function Title({ query = BOOK, prefix = '' }) {
    const { loading, error, data } = useQuery(query);
    if (loading) return 'Loading';
    return prefix + (error?.message.slice(0, 24) ?? JSON.stringify(data?.book ?? null));
  }

  describe(`querymock/apollo with Apollo ${version}`, () => {
    const dom = withDom();

    it('gives a client what MockLink gives it, at the same times', () =>
      holdsToTheirs(apollo, 100));

    it('does so when it is tied to a QueryMock', async () => {
      ours.setQueryMock(new QueryMock());
      later(() => ours.setQueryMock(undefined));
      await holdsToTheirs(apollo, 30);
    });

    const LOCAL = gql('query Local { book { title liked @client } }');
    const likes = () => apollo.localProps({ Book: { liked: () => true } });
    const untyped = { request: { query: BOOK }, result: { data: { book: { title: 'Emma' } } } };
    for (const [what, tree, text] of [
      ['data', (P) => h(P, { mocks: [titled('Emma')] }, h(Title)), 'Emma'],
      ['a miss', (P) => h(P, { showWarnings: false }, h(Title)), 'No more mocked'],
      [
        'childProps',
        (P) => h(P, { mocks: [titled('a')], childProps: { prefix: '> ' } }, h(Title)),
        '> {',
      ],
      [
        'local fields',
        (P) => h(P, { mocks: [titled('a', LOCAL)], ...likes() }, h(Title, { query: LOCAL })),
        'liked":true',
      ],
      [
        'addTypename={false}',
        (P) => h(P, { mocks: [untyped], addTypename: false }, h(Title)),
        '{"title":"Emma"}',
      ],
      [
        'a link of its own',
        (P) => h(P, { link: new theirs.MockLink([titled('Own')]), mocks: [titled('a')] }, h(Title)),
        'Own',
      ],
      [
        'two providers',
        (P) => ['Emma', 'Dune'].map((key) => h(P, { key, mocks: [titled(key)] }, h(Title))),
        /Emma.*Dune/,
      ],
      [
        'StrictMode',
        (P) => h(StrictMode, null, h(P, { mocks: [titled('Emma'), titled('Emma')] }, h(Title))),
        'Emma',
      ],
    ]) {
      it(`renders as MockedProvider does: ${what}`, async () => {
        apollo.setLogVerbosity('error');
        later(() => apollo.setLogVerbosity('log'));
        const texts = [];
        for (const { MockedProvider } of [theirs, ours]) {
          const { container } = dom.render(tree(MockedProvider));
          expect(container.textContent).to.include('Loading');
          await dom.waitFor(() => expect(container.textContent).not.to.include('Loading'));
          texts.push(container.textContent);
        }
        expect(texts[1])
          .to.equal(texts[0])
          .and.to[typeof text === 'string' ? 'include' : 'match'](text);
        expect(printed).to.deep.equal([]);
      });
    }

    it("keeps the module's other exports, and looks the same in a snapshot", () => {
      for (const [name, value] of Object.entries(theirs)) {
        if (!/^(MockLink|MockedProvider)$/.test(name)) expect(ours[name], name).to.equal(value);
      }
      const [link, twin] = [ours, theirs].map(({ MockLink }) => new MockLink([titled('a')]));
      expect(link).to.be.instanceOf(theirs.MockLink);
      expect(JSON.stringify(link)).to.equal(JSON.stringify(twin));
      expect([link.constructor.name, ours.MockedProvider.name]).to.deep.equal([
        'MockLink',
        'MockedProvider',
      ]);
    });

    it('counts no mock as unused that StrictMode has copied', async () => {
      const queryMock = new QueryMock();
      ours.setQueryMock(queryMock);
      later(() => ours.setQueryMock(undefined));
      const mocks = [{ ...titled('Emma'), maxUsageCount: 2 }, titled('Spare')];
      const view = dom.render(h(StrictMode, null, h(ours.MockedProvider, { mocks }, h(Title))));
      await view.findByText(/Emma/);
      expect(() => queryMock.verify({ unused: true })).to.throw(
        /1 problem:\s+1. The mock for "Book" \(spec.apollo.provider.spec.mjs:\d+, mocks\[1\]\) was never/,
      );
    });

    if (version === '3') return;
    it('takes a default delay from the class and from the provider', async () => {
      const { defaultOptions } = ours.MockLink;
      later(() => (ours.MockLink.defaultOptions = defaultOptions));
      const delays = [];
      const noting = (name) => ({ delay: () => (delays.push(name), 0) });
      ours.MockLink.defaultOptions = noting('class');
      for (const mockLinkDefaultOptions of [undefined, noting('provider')]) {
        const props = { mocks: [titled('Emma')], mockLinkDefaultOptions };
        const { container } = dom.render(h(ours.MockedProvider, props, h(Title)));
        await dom.waitFor(() => expect(container.textContent).to.include('Emma'));
      }
      expect(delays).to.deep.equal(['class', 'provider']);
    });
  });
}
