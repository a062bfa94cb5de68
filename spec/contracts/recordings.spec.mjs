import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect } from 'chai';
import { QueryMock, verifyProvider } from 'querymock';
import {
  ask,
  causeOf,
  ENDPOINT,
  folderWith,
  jsonPost,
  mounted,
  rejection,
  ROOT,
  until,
} from '../support/helpers.mjs';
import { later, printed } from '../support/hooks.mjs';
import { node } from '../support/run.mjs';
import { PASSWORD, realService, TOKEN, upload } from '../support/service.mjs';

const BOOKS = 'query Books($first: Int) { books(first: $first) { id title pages } }';
const ADD = 'mutation Add($input: BookInput!) { addBook(input: $input) { id } }';
const LOG_IN =
  'mutation LogIn($email: String!, $p: String!) { logIn(email: $email, password: $p) { t: token email } }';
const titles = ({ data }) => data.books.map(({ title }) => title).join();

async function start(settings) {
  const service = await realService();
  const folder = folderWith();
  const file = path.join(folder, 'recordings/books.json');
  const queryMock = mounted(settings, service.url);
  return {
    service,
    file,
    queryMock,
    /** Starts a test that uses the file. */
    use(mode, options) {
      queryMock.reset();
      queryMock.useRecording(file, { mode, ...options });
    },
    send: async (query, variables, headers) =>
      (await fetch(service.url, jsonPost({ query, variables }, headers))).json(),
    miss: async (...args) => causeOf(await rejection(ask(service.url, ...args))).message,
    text: () => fs.readFileSync(file, 'utf8'),
    stored: () => JSON.parse(fs.readFileSync(file, 'utf8')),
  };
}

describe('useRecording', () => {
  async function browse(send) {
    const { data } = await send(LOG_IN, { email: 'a@example.com', p: PASSWORD });
    const headers = { authorization: `Bearer ${data.logIn.t}`, 'x-request-id': `${Math.random()}` };
    const list = async () => titles(await send(BOOKS, {}, headers));
    const before = [await list(), await list()];
    await send(ADD, { input: { title: 'Dune' } }, headers);
    return [...before, await list(), await list()];
  }

  it('records a login, a query and a mutation, and replays them in order with the service stopped', async () => {
    const { service, queryMock, use, send, stored } = await start();
    use('missing');
    const live = await browse(send);
    expect(live).to.deep.equal(['Emma', 'Emma', 'Emma,Dune', 'Emma,Dune']);
    expect(service.requests[1].headers.authorization).to.equal(`Bearer ${TOKEN}`);
    expect(stored().map(({ request }) => request.payload.query)).to.deep.equal([
      ADD,
      BOOKS,
      BOOKS,
      BOOKS,
      LOG_IN,
    ]);

    await service.stop();
    use();
    expect([...(await browse(send)), titles(await send(BOOKS))]).to.deep.equal([
      ...live,
      'Emma,Dune',
    ]);
    expect([queryMock.callCount, queryMock.lastCall().operationName]).to.deep.equal([7, 'Books']);
    queryMock.verify();
  });

  it('writes a file that the provider can be verified against, and that the same traffic leaves as it is', async () => {
    const { service, file, use, send, text, stored } = await start();
    const texts = [];
    for (const fresh of [true, false, true]) {
      if (fresh) fs.rmSync(file, { force: true });
      service.books.length = 1;
      use('all');
      await browse(send);
      texts.push(text());
    }
    expect(texts).to.deep.equal(Array(3).fill(`${JSON.stringify(stored(), null, 2)}\n`));
    expect(fs.readdirSync(path.dirname(file))).to.deep.equal(['books.json']);
    await verifyProvider(stored().slice(0, -1), { baseUrl: service.url });
  });

  it("verifies a login's document, although its password is not in the file", async () => {
    const { service, use, send, text } = await start();
    use('all');
    await browse(send);
    await verifyProvider(JSON.parse(text()), { baseUrl: service.url });
    await until(() => printed.join().includes('(mutation LogIn): it was sent with "[redacted]"'));
    const stale = JSON.parse(text().replace('t: token', 't: gone'));
    const { message } = await rejection(verifyProvider(stale, { baseUrl: service.url }));
    expect(message).to.include('breaks 1 of 5').and.include('Cannot query field');
    const errors = [{ message: 'Cannot return null', path: ['logIn', 'email'] }];
    service.override = (reply) => reply.end(JSON.stringify({ data: { logIn: null }, errors }));
    const drift = await rejection(
      verifyProvider(JSON.parse(text()).at(-1), { baseUrl: service.url }),
    );
    expect(drift.message).to.include('Cannot return null');
  });

  it('sends an id alone on while it records, and never in replay', async () => {
    const { service, use } = await start();
    service.override = (reply) => reply.end('{"data":{"a":1}}');
    const post = async () =>
      (await fetch(service.url, jsonPost({ documentId: 'abc', operationName: 'A' }))).json();
    use('missing');
    expect(await post()).to.deep.equal({ data: { a: 1 } });
    use('replay');
    expect((await post()).errors[0].message).to.equal('PersistedQueryNotFound');
    expect(service.requests).to.have.length(1);
  });

  it('orders the file whatever order the requests came in', async () => {
    const { file, use, send, text } = await start();
    const requests = [
      [BOOKS, { first: 2 }],
      ['query A { book(id: 1) { id } }'],
      [BOOKS, { first: 1 }],
      ['{ whoami }'],
    ];
    const texts = [];
    for (const order of [requests, requests.toReversed()]) {
      fs.rmSync(file, { force: true });
      use('all');
      for (const request of order) await send(...request);
      texts.push(text());
    }
    expect(texts[0]).to.equal(texts[1]);
  });

  it("adds only what is lacking under 'missing', and renews what is asked for under 'all'", async () => {
    const { service, use, send } = await start();
    const one = async () => (await send('query One { book(id: 1) { title } }')).data.book.title;
    use('missing');
    await Promise.all([one(), send(BOOKS)]);
    service.books[0].title = 'Renamed';
    use('missing');
    expect([await one(), service.requests.length]).to.deep.equal(['Emma', 2]);
    await send(ADD, { input: { title: 'Dune' } });
    expect(await one()).to.equal('Renamed');
    use('all');
    await one();
    use();
    expect([await one(), await one(), titles(await send(BOOKS))]).to.deep.equal([
      'Renamed',
      'Renamed',
      'Emma',
    ]);
  });

  it('takes its default from QUERYMOCK_RECORD', async () => {
    const { service, use, send, miss } = await start();
    later(() => delete process.env.QUERYMOCK_RECORD);
    process.env.QUERYMOCK_RECORD = 'missing';
    use('replay');
    expect(await miss(BOOKS)).to.include('does not exist yet');
    use();
    expect([titles(await send(BOOKS)), service.requests.length]).to.deep.equal(['Emma', 1]);
    process.env.QUERYMOCK_RECORD = 'yes';
    expect(use).to.throw('QUERYMOCK_RECORD must be one of');
  });

  it('yields to mocks, ends at the reset, and never reaches the network in replay', async () => {
    const { service, queryMock, use, send, miss } = await start({ passthrough: true });
    use('all');
    await send(BOOKS);
    use();
    queryMock.mockQuery({ name: 'Books', times: 1, data: { books: [] } });
    expect([titles(await send(BOOKS)), titles(await send(BOOKS))]).to.deep.equal(['', 'Emma']);
    expect(await miss('{ hit }')).to.include('not recorded');
    expect(service.requests).to.have.length(1);
    queryMock.reset();
    expect(await send('{ hit }')).to.deep.equal({ data: { hit: 2 } });
  });

  it('is named by a miss, when a later setup has ended it', async () => {
    const { service, queryMock, use, miss } = await start();
    use();
    queryMock.setup(service.url);
    expect(await miss(BOOKS)).to.include('Call useRecording() after those');
  });

  it('matches by meaning, on every wire form', async () => {
    const { service, use, send } = await start();
    use('all');
    const recorded = await send(BOOKS, { first: 1 });
    await service.stop();
    use();
    const query = 'query Other { books(first: 1) { ...F id } } fragment F on Book { pages title }';
    expect(await send(query)).to.deep.equal(recorded);
    expect(await (await fetch(`${service.url}?query=${query}`)).json()).to.deep.equal(recorded);
    expect(await (await fetch(service.url, jsonPost([{ query }, { query }]))).json()).to.deep.equal(
      [recorded, recorded],
    );
    const deferred = jsonPost(
      { query: query.replace('...F', '...F @defer') },
      { accept: 'multipart/mixed' },
    );
    expect(await (await fetch(service.url, deferred)).text()).to.match(/"incremental".*Emma/);
  });

  it('serves a query that selects fewer fields, with only their errors', async () => {
    const { use, send } = await start();
    use('all');
    await send('{ books { id title broken } whoami }');
    use();
    expect(await send('{ books { title } }')).to.deep.equal({
      data: { books: [{ title: 'Emma' }] },
    });
    expect(await send('{ whoami }')).to.have.keys('data');
    expect((await send('{ books { broken } }')).errors[0].path).to.deep.equal([
      'books',
      0,
      'broken',
    ]);
  });

  it('explains a miss: how the nearest recording differs, and how to record', async () => {
    const { use, send, miss } = await start();
    use('all');
    await Promise.all([send(BOOKS, { first: 1 }), send('{ hit }')]);
    use();
    expect(await miss(BOOKS, { first: 2 }))
      .to.match(/^No mock for query "Books": it is not recorded in .*books\.json\./)
      .and.include('The nearest recording is of "Books":\n  books.first: recorded with 1, got 2')
      .and.include('QUERYMOCK_RECORD=missing');
    expect(await miss(BOOKS.replace('pages', 'isbn'), { first: 1 })).to.include(
      'books.isbn: selected, but not recorded\n\n',
    );
    expect(await miss(LOG_IN, { email: 'a', p: PASSWORD })).not.to.include(PASSWORD);
    expect(await miss('subscription S { a }')).to.include('a subscription is not recorded');
  });

  it('leaves out the variables in ignoreVariables', async () => {
    const { use, send, miss } = await start();
    const options = { ignoreVariables: ['input.nonce'] };
    use('all', options);
    const recorded = await send(ADD, { input: { title: 'Dune', nonce: 'a' } });
    use('replay', options);
    expect(await send(ADD, { input: { title: 'Dune', nonce: 'b' } })).to.deep.equal(recorded);
    expect(await miss(ADD, { input: { title: 'Other', nonce: 'a' } })).to.include(
      'title: recorded with "Dune"',
    );
  });

  it('sends an upload on, and says that it is not recorded', async () => {
    const { service, file, use } = await start();
    service.override = (reply) => reply.end('{"data":{"u":1}}');
    const body = upload();
    use('all');
    expect(await (await fetch(service.url, { method: 'POST', body })).json()).to.deep.equal({
      data: { u: 1 },
    });
    expect([fs.existsSync(file), printed.join()]).to.satisfy(
      ([exists, text]) => !exists && text.includes('an upload is not recorded'),
    );
  });

  it('starts from the first answer in each isolated test', async () => {
    const { queryMock, use, send } = await start();
    const hit = async () => (await send('{ hit }')).data.hit;
    const twice = async () => [await hit(), await hit()];
    use('all');
    await twice();
    use();
    expect(
      await Promise.all([queryMock.isolate(twice)(), queryMock.isolate(twice)()]),
    ).to.deep.equal([
      [1, 2],
      [1, 2],
    ]);
  });

  it('replays a released contract file, by its path, its URL or its content', async () => {
    const file = path.join(ROOT, 'spec/fixtures/formats/contracts-1.json');
    const content = JSON.parse(fs.readFileSync(file));
    const queryMock = mounted();
    for (const given of [file, pathToFileURL(file), content]) {
      queryMock.useRecording(given);
      expect(await ask(ENDPOINT, '{ Post(id: "1") { title } }')).to.deep.equal(
        content[0].response.body,
      );
      expect(await ask(ENDPOINT, '{ allPosts { id } }')).to.deep.equal(content[1].response.body);
    }
    expect(() => queryMock.useRecording(content, { mode: 'all' })).to.throw('can only be replayed');
    expect(() => queryMock.useRecording(file, { mode: 'record' })).to.throw(
      '"mode" must be one of',
    );
    expect(() => queryMock.useRecording()).to.throw('the file must be a path');
  });

  describe('keeps out of the file', () => {
    it('credentials, secrets under any alias, and their echoes, and still replays', async () => {
      const { service, use, send, text } = await start();
      const headers = {
        authorization: 'Bearer head-123456',
        cookie: 'sid=cookie-abcdef',
        'x-api-key': 'key-123456',
        'x-copy': 'head-123456',
      };
      const traffic = async (password) => [
        await send(LOG_IN, { email: 'a', p: password }, headers),
        await send(`mutation { logIn(email: "b", password: "wrong ${password}") { token } }`),
        await send(
          'query Who($id: ID!) { whoami book(id: $id) { id } }',
          { id: 'head-123456' },
          headers,
        ),
        await (
          await fetch(
            `${service.url}?access_token=url-123456&team=red`,
            jsonPost({ query: '{ hit }' }),
          )
        ).json(),
      ];
      use('all');
      const live = await traffic(PASSWORD);
      expect([live[0].data.logIn.t, service.requests[0].headers.cookie]).to.deep.equal([
        TOKEN,
        headers.cookie,
      ]);
      expect(text())
        .to.include('team=red')
        .and.not.match(/horse|tok-|123456|abcdef/);

      await service.stop();
      use();
      const replayed = await traffic('another password');
      expect(replayed[0]).to.deep.equal({ data: { logIn: { t: '[redacted]', email: 'a' } } });
      expect([replayed[1].errors[0].message, replayed[2].data.whoami]).to.deep.equal([
        '"[redacted]" is wrong.',
        'You sent [redacted].',
      ]);
      expect(
        await send('query Who($id: ID!) { whoami book(id: $id) { id } }', { id: 'any' }),
      ).to.deep.equal(replayed[2]);
    });

    it('a token under an innocent name, once it is sent back as a credential', async () => {
      const { use, send, text } = await start();
      use('all');
      const { ticket } = (await send('mutation { ticket }')).data;
      await send('{ hit }', {}, { authorization: ticket });
      expect(text()).not.to.include(TOKEN);
    });

    it('a known token in any later call, and when only the login is recorded again', async () => {
      const { use, send, text } = await start();
      const ticket = async () => (await send('mutation { ticket }')).data.ticket;
      use('all');
      await send('query B($id: ID!) { book(id: $id) { id } }', { id: await ticket() });
      await send('{ hit }', {}, { authorization: `Bearer ${TOKEN}` });
      await send('mutation { again: ticket }');
      expect(text()).not.to.include(TOKEN);

      // A copy, of which this process knows nothing but its content.
      const other = await start();
      fs.cpSync(folderWith({ 'books.json': text() }), path.dirname(other.file), {
        recursive: true,
      });
      other.use('all');
      await other.send('mutation { ticket }');
      expect(other.text()).to.equal(text());
    });

    it('all that is under a secret name, and a default that goes to one', async () => {
      const queryMock = new QueryMock();
      const data = {
        token: { access: 'a', more: { refresh: 'r' } },
        apiKeys: ['k'],
        tokens: [{ symbol: 'ETH' }],
      };
      queryMock.mockQuery({ name: 'Q', data });
      const query =
        'query Q($password: Change, $p: String = "hunter") { token(password: $p) { access more { refresh } } apiKeys tokens { symbol } }';
      const variables = { password: { old: 'o', new: 'n' } };
      await queryMock.fetch(ENDPOINT, jsonPost({ query, variables }, { jwt: 'j' }));
      const [contract] = queryMock.toContracts({ redact: [] });
      expect(JSON.stringify(contract))
        .to.include('ETH')
        .and.not.match(/"[arkonj]"|hunter/);
    });

    it('no data that an innocent cookie happens to hold', async () => {
      const { service, use, send, stored } = await start();
      service.books[0].title = 'english';
      use('all');
      await send(BOOKS, {}, { cookie: 'lang=english; sid=abc123' });
      expect(titles(stored()[0].response.body)).to.equal('english');
    });

    it("the refusal of a replayed login's token, by not sending it", async () => {
      const { service, use, send } = await start();
      const logIn = async () => (await send(LOG_IN, { email: 'a', p: PASSWORD })).data.logIn.t;
      use('missing');
      await logIn();
      use('missing');
      const error = await rejection(send(BOOKS, {}, { authorization: `Bearer ${await logIn()}` }));
      expect([
        causeOf(error).message.includes('QUERYMOCK_RECORD=all'),
        service.requests.length,
      ]).to.deep.equal([true, 1]);
    });

    it('what redact adds, by paths or by a function', async () => {
      const byFunction = (value, at) => (at.endsWith('.email') ? 'someone' : undefined);
      for (const [redact, email] of [
        [['email'], '[redacted]'],
        [['variables.email', 'data.*.email'], '[redacted]'],
        [byFunction, 'someone'],
      ]) {
        const { use, send, text } = await start();
        use('all', { redact });
        await send(LOG_IN, { email: 'ada@example.com', p: PASSWORD });
        expect(text()).not.to.match(/ada@|horse/);
        use('replay', { redact });
        expect((await send(LOG_IN, { email: 'b@example.com', p: 'x' })).data.logIn.email).to.equal(
          email,
        );
      }
    });

    it('the same from toContracts({ redact }), and nothing that only looks secret', async () => {
      const queryMock = new QueryMock();
      const kept = {
        nextToken: 'page-2',
        tokenCount: 3,
        hasPassword: true,
        passwordChangedAt: 'today',
        resetPassword: { name: 'Ada' },
      };
      const data = {
        ...kept,
        accessToken: { value: 'abcdefgh' },
        client_secret: 'x',
        otp: 123456,
        ssn: '1',
      };
      queryMock.mockQuery({ name: 'Q', data });
      const query =
        'query Q($password: String = "default") { nextToken tokenCount hasPassword passwordChangedAt resetPassword { name } accessToken { value } client_secret otp ssn }';
      await queryMock.fetch(ENDPOINT, jsonPost({ query, variables: { password: 'p' } }));
      const [{ request, response }] = queryMock.toContracts({ redact: ['ssn'] });
      expect(request.payload).to.deep.equal({
        query: query.replace('default', '[redacted]'),
        variables: { password: '[redacted]' },
      });
      expect(response.body.data).to.deep.equal({
        ...kept,
        accessToken: { value: '[redacted]' },
        client_secret: '[redacted]',
        otp: 0,
        ssn: '[redacted]',
      });
      expect(queryMock.toContracts()[0].response.body.data).to.deep.equal(data);
    });
  });

  describe('loses nothing', () => {
    it('to a service that is down or unreachable', async () => {
      const { service, use, send, miss, text } = await start();
      use('all');
      await send(BOOKS);
      const before = text();
      use('all');
      for (const [status, body] of [
        [503, '{"errors":[{"message":"Later"}]}'],
        [404, '<h1>'],
        [200, '<h1>'],
      ]) {
        service.override = (reply) => reply.writeHead(status).end(body);
        expect((await fetch(service.url, jsonPost({ query: BOOKS }))).status).to.equal(status);
        expect(printed.at(-1)).to.include(`got a ${status}`);
      }
      await service.stop();
      expect([await miss(BOOKS), text()]).to.satisfy(
        ([message, after]) => /unreachable/.test(message) && after === before,
      );
    });

    for (const [content, problem] of [
      ['[\n  { "request": }\n]', /books.json, line 2: invalid JSON/],
      [
        '[\n  { "request": { "url": "/", "method": "GET" },\n    "response": { "statusCode": "ok" } }]',
        /books.json, line 3: .*statusCode/,
      ],
    ]) {
      it(`of a file that it cannot read: ${problem.source}`, async () => {
        const { file, use, miss, text } = await start();
        use('all');
        fs.mkdirSync(path.dirname(file));
        fs.writeFileSync(file, content);
        expect(await miss(BOOKS)).to.match(problem);
        expect(() => use('all')).to.throw(problem);
        expect([text(), fs.readdirSync(path.dirname(file))]).to.deep.equal([
          content,
          ['books.json'],
        ]);
      });
    }

    it("of the user's own contracts, metadata and comments", async () => {
      const { file, use, send, miss, stored, text } = await start();
      const own = {
        request: { url: '/health', method: 'get' },
        response: { statusCode: 200 },
        metadata: { by: 'hand' },
      };
      fs.mkdirSync(path.dirname(file));
      fs.writeFileSync(file, `// Mine\n${JSON.stringify(own)}`);
      use('all');
      expect([await miss(BOOKS), text()].join()).to.match(
        /line 1: recording would lose this comment.*\/\/ Mine/,
      );
      fs.writeFileSync(file, JSON.stringify(own));
      use('all');
      await send(BOOKS);
      expect([stored().length, stored()[0]]).to.deep.equal([2, own]);
    });

    const worker = ({ service, file }, from, to) => `
      const queryMock = new (require('querymock').QueryMock)();
      queryMock.useRecording(${JSON.stringify(file)}, { mode: 'all' });
      (async () => {
        for (let first = ${from}; first < ${to}; first++) {
          await queryMock.fetch('${service.url}?query={ books(first: ' + first + ') { id } }');
          console.log(first);
        }
      })();`;

    it('to three workers on one file', async () => {
      const setting = await start();
      const runs = await Promise.all(
        [0, 40, 80].map((from) => node(['-e', worker(setting, from, from + 40)])),
      );
      expect([runs.map(({ code }) => code), setting.stored().length]).to.deep.equal([
        [0, 0, 0],
        120,
      ]);
    });

    it('to a kill, whose lock the next writer takes over', async () => {
      const setting = await start();
      const child = spawn(process.execPath, ['-e', worker(setting, 0, 5000)], { cwd: ROOT });
      let replies = 0;
      child.stdout.on('data', (lines) => (replies += String(lines).split('\n').length - 1));
      await until(() => replies > 20);
      child.kill('SIGKILL');
      await once(child, 'close');
      const kept = setting.stored().length;
      expect(kept).to.be.at.least(replies);

      const lock = path.join(path.dirname(setting.file), '.books.json.lock');
      fs.mkdirSync(lock, { recursive: true });
      fs.writeFileSync(path.join(lock, `${child.pid}-0-0`), '[ half');
      setting.use('missing');
      await setting.send('{ hit }');
      expect([setting.stored().length, fs.existsSync(lock)]).to.deep.equal([kept + 1, false]);
    });
  });
});
