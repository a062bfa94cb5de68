/* global ask, subscribe */
import { expect } from 'chai';
import { QueryMock } from 'querymock';
import { newContext, openPage, pageWith, serveFiles } from '../support/browser.mjs';
import { until } from '../support/helpers.mjs';
import { later } from '../support/hooks.mjs';

const Q = 'query Q { a }';

describe('Passthrough under route()', () => {
  let files, origin, otherOrigin, otherSite, received, context, page;
  before(async () => (files = await pageWith('./page/clients.mjs')));

  function service({ method, url, headers }, response) {
    if (method !== 'POST') return response.end();
    if (url.endsWith('?moved')) return response.writeHead(307, { location: '/graphql' }).end();
    received.push(headers);
    response.end('{"data":{"a":1}}');
  }

  beforeEach(async () => {
    received = [];
    ({ origin } = await serveFiles(files, service));
    otherOrigin = (await serveFiles({}, service)).origin;
    otherSite = otherOrigin.replace('127.0.0.1', 'localhost');
    context = await newContext({ extraHTTPHeaders: { 'x-team': 'blue' } });
    await context.addCookies([
      { name: 'own', value: '1', url: origin },
      { name: 'lax', value: '2', url: otherSite, sameSite: 'Lax' },
      { name: 'any', value: '3', domain: 'localhost', path: '/', sameSite: 'None', secure: true },
    ]);
    const queryMock = new QueryMock({ passthrough: true });
    later(() => queryMock.cleanup());
    await queryMock.route(context, '/graphql');
    page = await openPage(origin, context);
  });

  const cookies = () => received.map(({ cookie }) => cookie || 'none');

  it('sends the cookies that the browser would, and no others', async () => {
    for (const [url, credentials] of [
      ['/graphql', 'same-origin'],
      ['/graphql', 'omit'],
      ['/graphql?moved', 'omit'],
      [`${otherOrigin}/graphql`, 'same-origin'],
      [`${otherOrigin}/graphql`, 'include'],
      [`${otherSite}/graphql`, 'include'],
    ])
      await page.evaluate((args) => ask(...args), [url, Q, { credentials }]);
    expect(cookies()).to.deep.equal(['own=1', 'none', 'none', 'none', 'own=1', 'any=3']);
  });

  it("sends a socket's operation with its cookies and extraHTTPHeaders", async () => {
    for (const [count, url] of [origin, otherSite].entries()) {
      await page.evaluate(
        (args) => void subscribe(...args),
        ['subscriptions-transport-ws', `${url}/graphql`, Q],
      );
      await until(() => received.length > count);
    }
    expect(cookies()).to.deep.equal(['own=1', 'any=3']);
    expect(received[0]).to.include({ 'x-team': 'blue', authorization: 'a' });
  });
});
