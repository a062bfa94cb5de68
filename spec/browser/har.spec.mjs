/* global QueryMock, ask */
import fs from 'node:fs';
import path from 'node:path';
import { json } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { expect } from 'chai';
import * as inNode from 'querymock';
import { newContext, openPage, pageWith, serveFiles } from '../support/browser.mjs';
import { ENDPOINT, folderWith, jsonPost } from '../support/helpers.mjs';

describe('A HAR that Playwright wrote', () => {
  const queries = ['query Count { count }', 'mutation { count }', 'query Count { count }'];
  const replies = [1, 2, 3].map((n) => ({ data: { count: `é ${n}` } }));
  let files;
  before(async () => (files = await pageWith('querymock/browser', './page/clients.mjs')));

  async function capture(content) {
    let served = 0;
    const { origin } = await serveFiles(files, async (request, response) => {
      if (request.method !== 'POST') return response.end();
      await json(request);
      response.writeHead(200, { 'content-type': 'application/json', 'content-encoding': 'gzip' });
      response.end(gzipSync(JSON.stringify(replies[served++])));
    });
    const file = path.join(folderWith(), 'app.har');
    const context = await newContext({ recordHar: { path: file, content } });
    const page = await openPage(origin, context);
    for (const query of queries) await page.evaluate((text) => ask('/graphql', text), query);
    await context.close();
    return { file, origin };
  }

  for (const content of ['embed', 'attach']) {
    it(`replays in Node, with content: "${content}"`, async () => {
      const queryMock = new inNode.QueryMock();
      queryMock.useRecording((await capture(content)).file);
      for (const query of queries) await queryMock.fetch(ENDPOINT, jsonPost({ query }));
      expect(queryMock.responses()).to.deep.equal(replies);
    });
  }

  it('replays in a page from its content', async () => {
    const { file, origin } = await capture('embed');
    const page = await openPage(origin);
    const seen = await page.evaluate(
      async ([har, texts]) => {
        const queryMock = new QueryMock();
        queryMock.setup('/graphql');
        queryMock.useRecording(JSON.parse(har));
        for (const text of texts) await ask('/graphql', text);
        return queryMock.responses();
      },
      [fs.readFileSync(file, 'utf8'), queries],
    );
    expect(seen).to.deep.equal(replies);
  });

  it('says that content: "omit" left out the bodies', async () => {
    const { file } = await capture('omit');
    expect(() => new inNode.QueryMock().useRecording(file)).to.throw('saved without bodies');
  });
});
