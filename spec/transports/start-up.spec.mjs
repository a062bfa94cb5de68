// What was there before querymock's import, and what tests do to nock and to the globals afterwards.
import FakeTimers from '@sinonjs/fake-timers';
import { expect } from 'chai';
import nock from 'nock';
import { ask, ENDPOINT, jsonPost, mounted, NOCK_MAJOR, realServer } from '../support/helpers.mjs';
import { later } from '../support/hooks.mjs';
import { node } from '../support/run.mjs';

const onNock14 = NOCK_MAJOR === 14 ? it : it.skip;
const Q = 'query Q { a }';
const realOrigin = () => realServer((_, reply) => reply.end('"real"'));

/** `before` runs ahead of the import, and `after` once a QueryMock is set up for a real server. */
async function outputOf(before, after) {
  const script = `const origin = '${await realOrigin()}';
    const load = async (name) => (await import(name)).default;
    const show = (path) => fetch(origin + path).then((it) => it.text(), String).then(console.log);
    ${before};
    new (await import('querymock')).QueryMock().setup(origin + '/graphql');
    ${after};`;
  return (await node(['--input-type=module', '-e', script])).output.trim();
}

describe('From before the import,', () => {
  it("a RegExp origin that is for another host does not open the mocked origin's other paths", async () => {
    const before = "(await load('nock'))(/127\\.0\\.0\\.2/).get('/rest').reply(200)";
    expect(await outputOf(before, "await show('/rest')")).to.include('No match');
  });

  it("a stub gets another path ahead of the user's interceptor only if nock lies beneath it", async () => {
    const output = await outputOf(
      'globalThis.fetch = async (input) => new Response(`stub, with a ${typeof input}`)',
      "(await load('nock'))(origin).get('/rest').reply(200, 'nock'); await show('/rest')",
    );
    expect(output).to.equal(NOCK_MAJOR === 14 ? 'nock' : 'stub, with a string');
  });

  onNock14('a stub leaves to msw what msw has a handler for on another origin', async () => {
    const output = await outputOf(
      "globalThis.fetch = async () => new Response('stub')",
      `const { http } = await import('msw');
      const rest = http.get('http://127.0.0.1:4011/', () => new Response('msw'));
      (await import('msw/node')).setupServer(rest).listen();
      console.log(await (await fetch('http://127.0.0.1:4011/')).text())`,
    );
    expect(output).to.equal('msw');
  });

  // nock 15 and msw 3 refuse to start together before querymock.
  onNock14('nock and then msw both go on answering', async () => {
    const before = `(await load('nock'))(origin).get('/theirs').reply(200, 'nock');
      const { http } = await import('msw');
      const rest = http.get(origin + '/rest', () => new Response('msw'));
      (await import('msw/node')).setupServer(rest).listen({ onUnhandledRequest: 'error' })`;
    expect(await outputOf(before, "await show('/rest'); await show('/theirs')")).to.equal(
      'msw\nnock',
    );
  });
});

describe('The direct lane', () => {
  it('is closed while NOCK_OFF is set', async () => {
    const url = `${await realOrigin()}/graphql`;
    mounted({}, url);
    process.env.NOCK_OFF = 'true';
    later(() => delete process.env.NOCK_OFF);
    expect(await ask(url, Q)).to.equal('real');
  });

  onNock14('opens again after nock.back has restarted nock', async () => {
    nock.back.setMode('dryrun');
    mounted().mockQuery({ name: 'Q', data: { a: 1 } });
    const clock = FakeTimers.install();
    expect(await ask(ENDPOINT, Q).finally(clock.uninstall)).to.deep.equal({ data: { a: 1 } });
  });

  it('does not put back a fake clock that was uninstalled while it read a Request', async () => {
    mounted().mockQuery({ name: 'Q', data: { a: 1 } });
    const [real, request] = [queueMicrotask, new Request(ENDPOINT, jsonPost({ query: Q }))];
    const clock = FakeTimers.install({ toFake: ['queueMicrotask'] });
    const reply = fetch(request);
    clock.uninstall();
    await reply;
    expect(queueMicrotask).to.equal(real);
  });
});
