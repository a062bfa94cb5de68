// Importing querymock switches nock on beside msw, so a process without it is the measure.
import { expect } from 'chai';
import { ORIGIN } from '../support/helpers.mjs';
import { node } from '../support/run.mjs';

const script = (isWatched) => `
  import axios from 'axios';
  import { delay, http, HttpResponse } from 'msw';
  import { setupServer } from 'msw/node';
  const replies = {
    json: () => HttpResponse.json({ data: { a: 'é' } }, { status: 201, headers: { 'x-a': '1' } }),
    slow: () => delay(30).then(() => HttpResponse.text('slow')),
    empty: () => new HttpResponse(null, { status: 204 }),
    stream: () => new HttpResponse(new Blob(['{"data":', '{}}']).stream()),
    down: () => HttpResponse.error(),
    throws: () => { throw Object.assign(new Error('Broken'), { stack: '' }); },
    thrown: () => { throw HttpResponse.json({}, { status: 401 }); },
  };
  const server = setupServer(...Object.entries(replies).map(([path, it]) => http.post('${ORIGIN}/' + path, it)));
  ${isWatched ? "const queryMock = new (await import('querymock')).QueryMock(); queryMock.watch(server);" : ''}
  server.listen({ onUnhandledRequest: 'error', onUnhandledFrame: 'error' });
  const body = JSON.stringify({ query: 'query A { a }' });
  const clients = [
    (url) => fetch(url, { method: 'POST', body }).then(async (it) => [it.status, [...it.headers], await it.text()]),
    (url) => axios.post(url, body, { proxy: false, validateStatus: null }).then((it) => [it.status, [...it.headers].sort(), it.data]),
  ];
  for (const send of clients) {
    for (const path of [...Object.keys(replies), 'unhandled'])
      console.log(path, JSON.stringify(await send('${ORIGIN}/' + path).catch((it) => [it.name, it.message])));
  }
  server.close();
  ${isWatched ? "console.log('calls', queryMock.callCount);" : ''}`;

describe('Watched, msw', () => {
  it('gives the replies and the errors that it gives without querymock', async () => {
    const [alone, watched] = await Promise.all(
      [false, true].map((it) => node(['--input-type=module', '-e', script(it)])),
    );
    expect(alone.stdout, alone.stderr).to.include('throws [500,');
    expect(watched.stdout).to.equal(`${alone.stdout}calls 14\n`);
  });
});
