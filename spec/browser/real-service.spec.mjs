/* global QueryMock, ask, post */
import fs from 'node:fs';
import path from 'node:path';
import { json } from 'node:stream/consumers';
import { expect } from 'chai';
import * as inNode from 'querymock';
import { newContext, openPage, pageWith, serveFiles } from '../support/browser.mjs';
import { folderWith } from '../support/helpers.mjs';

describe('A real service', () => {
  let files, origin, served;
  before(async () => (files = await pageWith('querymock/browser', './page/clients.mjs')));

  beforeEach(async () => {
    served = 0;
    ({ origin } = await serveFiles(files, async (request, response) => {
      if (request.method !== 'POST') return response.end();
      const { query } = await json(request);
      if (query.includes('Down')) return response.destroy();
      response.setHeader('set-cookie', ['a=1', 'b=2']);
      response.end(
        JSON.stringify({ data: { served: ++served, cookie: request.headers.cookie ?? null } }),
      );
    }));
  });

  const Q = 'query Q { served cookie }';
  const twice = [
    { served: 1, cookie: null },
    { served: 2, cookie: 'a=1; b=2' },
  ];

  it('gets what has no mock from a page, with its cookies', async () => {
    const page = await openPage(origin);
    const seen = await page.evaluate(async (query) => {
      const queryMock = new QueryMock({ passthrough: true });
      queryMock.setup('/graphql');
      queryMock.mockQuery({ name: 'Mocked', data: { served: 0 } });
      for (const text of [query, query, 'query Mocked { served }']) await ask('/graphql', text);
      const failure = await post('/graphql', 'query Down { a }').catch(({ message }) => message);
      return [
        queryMock
          .responses()
          .slice(0, 3)
          .map(({ data }) => data),
        failure,
      ];
    }, Q);
    expect(seen[0]).to.deep.equal([...twice, { served: 0 }]);
    expect(seen[1]).to.include('is unreachable');
  });

  it('is recorded under route, and replayed in a page from the content', async () => {
    const file = path.join(folderWith(), 'recording.json');
    const routed = await (await newContext()).newPage();
    const queryMock = new inNode.QueryMock();
    await queryMock.route(routed, '/graphql');
    queryMock.useRecording(file, { mode: 'all' });
    await routed.goto(origin);
    const asks = (query) => routed.evaluate((text) => ask('/graphql', text), query);
    expect([(await asks(Q)).data, (await asks(Q)).data]).to.deep.equal(twice);
    expect((await asks('query Down { a }')).errors[0].message)
      .to.include('is unreachable')
      .and.not.include('a=1');

    const page = await openPage(origin);
    const seen = await page.evaluate(
      async (content) => {
        const queryMock = new QueryMock();
        queryMock.setup('/graphql');
        queryMock.useRecording(content);
        const replies = [await ask('/graphql', '{ served }'), await ask('/graphql', '{ served }')];
        try {
          queryMock.useRecording('recording.json');
        } catch ({ message }) {
          return [...replies.map(({ data }) => data.served), message];
        }
      },
      JSON.parse(fs.readFileSync(file)),
    );
    expect([...seen.slice(0, 2), served]).to.deep.equal([1, 2, 2]);
    expect(seen[2]).to.include('needs Node').and.include('give its content');
  });
});
