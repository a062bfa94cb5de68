import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect } from 'chai';
import { QueryMock } from 'querymock';
import { apollos } from '../support/apollo.mjs';
import {
  apolloFolder,
  installedProject,
  rewrite,
  versionOf,
} from '../support/changed-packages.mjs';
import { rejection } from '../support/helpers.mjs';
import { later, printed } from '../support/hooks.mjs';

/** How each version's MockLink asks whether a mock has a result, and how it finds the mock. */
const sources = {
  3: { file: 'testing/core/core.cjs', mock: 'response', queue: 'mockedResponses' },
  4: { file: 'testing/core/mocking/mockLink.js', mock: 'matched', queue: 'mocks' },
};

for (const [major, apollo] of Object.entries(apollos)) {
  const { gql, ApolloClient, InMemoryCache } = apollo;
  const { file, mock, queue } = sources[major];
  const version = versionOf(apolloFolder(major));
  const TITLE = gql('query Title { title }');
  const titled = (title) => ({ request: { query: TITLE }, result: { data: { title } }, delay: 0 });

  /** querymock/apollo beside an Apollo whose testing folder is a copy, which `change` may edit. */
  function besideCopy(change) {
    const { at } = installedProject();
    const copy = at('node_modules/@apollo/client');
    fs.mkdirSync(copy, { recursive: true });
    for (const name of fs.readdirSync(apolloFolder(major))) {
      const [from, to] = [apolloFolder(major), copy].map((folder) => path.join(folder, name));
      if (/^(testing|package\.json)$/.test(name)) fs.cpSync(from, to, { recursive: true });
      else if (fs.statSync(from).isDirectory()) fs.symlinkSync(from, to, 'junction');
    }
    change((name) => path.join(copy, name));
    return import(pathToFileURL(at('node_modules/querymock/dist/apollo.mjs')));
  }
  const withMockLink = (...changes) => besideCopy((at) => rewrite([at(file)], ...changes));

  /** A tied link with this array, and a mock in the QueryMock that would answer too. */
  function tiedLink(ours, mocks) {
    apollo.setLogVerbosity('error');
    later(() => apollo.setLogVerbosity('log'));
    const queryMock = new QueryMock();
    queryMock.mockQuery({ name: 'Title', data: { title: 'Fallback' } });
    ours.setQueryMock(queryMock);
    later(() => ours.setQueryMock(undefined));
    const link = new ours.MockLink(mocks);
    const client = new ApolloClient({ link, cache: new InMemoryCache() });
    const ask = async () =>
      (await client.query({ query: TITLE, fetchPolicy: 'no-cache' })).data.title;
    return { queryMock, ask };
  }

  async function expectAllToWork(ours) {
    const { queryMock, ask } = tiedLink(ours, [titled('Array')]);
    expect([await ask(), await ask()]).to.deep.equal(['Array', 'Fallback']);
    expect(queryMock.callCount).to.equal(2);
    queryMock.verify({ unused: true });
    expect(printed).to.deep.equal([]);
  }

  describe(`querymock/apollo, when Apollo ${major}`, () => {
    it('renames normalizeMockedResponse, works as before', async () =>
      expectAllToWork(await withMockLink(['normalizeMockedResponse', 'renamed'])));

    it("renames showWarnings, works as before but for Apollo's own warning", async () => {
      const ours = await withMockLink(['this.showWarnings', 'this.renamed']);
      const { warn } = console;
      const theirs = [];
      later(() => (console.warn = warn));
      console.warn = (text) => theirs.push(text);
      await expectAllToWork(ours);
      expect(theirs).to.have.length(1);
      expect(theirs[0]).to.include('No more mocked responses');
    });

    const hasNothing = `!${mock}.result && !${mock}.error`;
    for (const [what, change, title = 'First'] of [
      ['renames its queues', ['mockedResponsesByKey', 'renamed']],
      ['reads no result before it replies', [hasNothing, 'false']],
      [
        'reads no result of a mock with an error',
        [hasNothing, `!${mock}.error && !${mock}.result`],
      ],
      [
        'reads no result of a mock that never replies',
        [hasNothing, `${mock}.delay !== Infinity && ${hasNothing}`],
      ],
      [
        'reads the result of each mock that it tries',
        [`${queue}.findIndex(`, `${queue}.map((it) => (it.result, it)).findIndex(`],
      ],
      ['takes the last mock that fits', [`${queue}.findIndex(`, `${queue}.findLastIndex(`], 'Last'],
    ]) {
      it(`${what}, gives the array's reply and names the version`, async () => {
        const ours = await withMockLink(change);
        const { queryMock, ask } = tiedLink(ours, [titled('First'), titled('Last')]);
        expect(await ask()).to.equal(title);
        const problem = `cannot follow the MockLink of @apollo/client ${version}.`;
        expect(() => queryMock.verify()).to.throw(problem);
        expect(printed).to.have.length(1);
        expect(printed[0]).to.include(problem).and.include('Update querymock');
      });
    }

    it('has no testing module where it was, fails with the version', async () => {
      const loading = besideCopy((at) => fs.renameSync(at('testing'), at('moved')));
      expect((await rejection(loading)).message).to.include(
        `@apollo/client ${version} has no module "./testing". Update querymock`,
      );
    });

    if (major === '3') {
      it('is older than maxUsageCount and variableMatcher, advises neither', async () => {
        const ours = await besideCopy((at) => rewrite([at('package.json')], [version, '3.8.10']));
        const link = new ours.MockLink([{ ...titled('Only'), maxUsageCuont: 2 }]);
        for (const variables of [{}, {}, { long: 'x'.repeat(2000) }])
          link.request({ query: TITLE, variables });
        expect(printed.join())
          .to.include('used up after 1 call: list the mock again')
          .and.include('as the app sends them')
          .and.not.match(/maxUsageCount|variableMatcher/);
      });
      return;
    }
    it('moves its testing module, finds it by "exports"', async () => {
      const ours = await besideCopy((at) => {
        fs.renameSync(at('testing'), at('moved'));
        rewrite([at('package.json')], ['": "./testing/', '": "./moved/']);
      });
      await expectAllToWork(ours);
    });

    it('has no MockLink there, fails with the version', async () => {
      const loading = besideCopy((at) => rewrite([at('testing/index.js')], ['MockLink, ', '']));
      expect((await rejection(loading)).message).to.include(
        `no MockLink in the testing module of @apollo/client ${version}.`,
      );
    });
  });
}
