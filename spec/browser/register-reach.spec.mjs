import { spawn } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import { expect } from 'chai';
import { QueryMock } from 'querymock';
import { newContext } from '../support/browser.mjs';
import { realServer, ROOT } from '../support/helpers.mjs';
import { later } from '../support/hooks.mjs';

describe("Under querymock/register, an app's server", () => {
  let child, app;
  before(async () => {
    const file = path.join(import.meta.dirname, 'app/clients.mjs');
    child = spawn(process.execPath, ['--import=querymock/register', file], { cwd: ROOT });
    app = `http://127.0.0.1:${Number((await once(child.stdout, 'data'))[0])}`;
  });
  after(() => child.kill());

  async function outcomeOf(by, mock) {
    const url = `${await realServer((_, reply) => reply.end('real'))}/graphql`;
    const [queryMock, page] = [new QueryMock(), await (await newContext()).newPage()];
    later(() => queryMock.cleanup());
    await queryMock.route(page, url, { app });
    queryMock.mockQuery({ name: 'Q', ...mock });
    return (await page.goto(`${app}/?${new URLSearchParams({ by, url })}`)).text();
  }

  for (const by of [
    'a ClientRequest',
    'a Request with its own dispatcher',
    'its own route, called by a Request with a dispatcher',
    'a global RetryAgent',
    'a global dispatcher with interceptors',
  ]) {
    it(`is answered by ${by}`, async () => {
      expect(await outcomeOf(by, { data: { a: 1 } })).to.equal('{"data":{"a":1}}');
    });
  }

  for (const by of ['fetch', 'undici', 'node:http']) {
    it(`gets the code and the message of a network error by ${by}`, async () => {
      const networkError = { code: 'ETIMEDOUT', message: 'Zoë waited' };
      expect(await outcomeOf(by, { networkError })).to.equal('ETIMEDOUT: Zoë waited');
    });
  }
});
