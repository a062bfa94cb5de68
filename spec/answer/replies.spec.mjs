import { expect } from 'chai';
import { buildSchema, graphql, GraphQLError } from 'graphql';
import { mockList } from 'querymock';
import { causeOf, outlasts, rejection } from '../support/helpers.mjs';
import { overEachTransport } from '../support/transports.mjs';

const Q = 'query Q($input: Input) { book { title } }';

overEachTransport('Replies', (start, transport) => {
  async function replying(config, options) {
    const client = await start(options);
    return { ...client, mock: client.queryMock.mockQuery({ name: 'Q', ...config }) };
  }

  it('computes data from the variables and the call', async () => {
    const { ask } = await replying({
      matchVariables: ({ input }) => typeof input.nonce === 'string',
      data: async ({ input }, call) => ({ id: input.id, by: call.headers['X-User'] }),
    });
    const replies = await Promise.all(
      [1, 2].map((id) => ask(Q, { input: { id, nonce: `n${id}` } }, { 'x-user': 'ada' })),
    );
    expect(replies.map(({ data }) => data)).to.deep.equal([
      { id: 1, by: 'ada' },
      { id: 2, by: 'ada' },
    ]);
  });

  it('turns an Error inside data into null and an error with its path', async () => {
    const down = new GraphQLError('Down', { extensions: { code: 'DOWN' } });
    const { post } = await replying({ data: { books: [{ title: 'Emma', reviews: down }] } });
    const reply = await post({ query: Q });
    expect(reply.status).to.equal(200);
    expect(await reply.json()).to.deep.equal({
      data: { books: [{ title: 'Emma', reviews: null }] },
      errors: [{ message: 'Down', extensions: { code: 'DOWN' }, path: ['books', 0, 'reviews'] }],
    });
  });

  it('sends graphqlErrors, extensions and headers beside the data', async () => {
    const { post } = await replying({
      data: { a: 1 },
      graphqlErrors: [
        { message: 'One' },
        Object.assign(new Error('Two'), { extensions: { n: 2 } }),
      ],
      extensions: { cost: 3 },
      responseHeaders: { 'X-Trace': 7, 'set-cookie': ['a=1', 'b=2'] },
    });
    const reply = await post({ query: Q });
    expect(reply.headers.get('x-trace')).to.equal('7');
    expect(reply.headers.getSetCookie()).to.deep.equal(['a=1', 'b=2']);
    expect(await reply.json()).to.deep.equal({
      data: { a: 1 },
      errors: [{ message: 'One' }, { message: 'Two', extensions: { n: 2 } }],
      extensions: { cost: 3 },
    });
  });

  for (const [config, body] of [
    [{ error: { reason: 'expired' } }, { reason: 'expired' }],
    [{ error: new Error('Expired') }, { errors: [{ message: 'Expired' }] }],
    [{ graphqlErrors: [{ message: 'Who?' }] }, { errors: [{ message: 'Who?' }] }],
    [{}, { errors: [{ message: 'The query "Q" failed with the mocked status 401.' }] }],
  ]) {
    it(`sends a real error status with the body ${JSON.stringify(body)}`, async () => {
      const { post, mock, queryMock } = await replying({ status: 401, data: { a: 1 }, ...config });
      const reply = await post({ query: Q });
      expect([reply.status, await reply.json()]).to.deep.equal([401, body]);
      expect(mock.lastCall()).to.deep.include({ status: 401, response: body });
      queryMock.verify();
    });
  }

  it('sends a status that has no body', async () => {
    const { post } = await replying({ status: 204 });
    expect((await post({ query: Q })).status).to.equal(204);
  });

  for (const [networkError, code] of [
    [true, 'ECONNRESET'],
    [{ code: 'ETIMEDOUT', message: 'Too slow' }, 'ETIMEDOUT'],
    [Object.assign(new Error('Gone'), { code: 'EPIPE' }), 'EPIPE'],
  ]) {
    it(`breaks the connection with ${code}, and records the call`, async () => {
      const { post, mock, queryMock } = await replying({ networkError });
      const error = await rejection(post({ query: Q }));
      if (transport !== 'server') expect(causeOf(error).code).to.equal(code);
      expect(mock.lastCall()).to.include({ status: undefined, response: undefined });
      queryMock.verify();
    });
  }

  it('delays the reply, but not the record', async () => {
    const { ask, mock, queryMock } = await replying({ delay: 60_000, data: { a: 1 } });
    queryMock.mockQuery({ name: 'Sooner', delay: 20, data: { a: 2 } });
    const reply = ask(Q);
    await mock.waitForCall();
    const sooner = ask('query Sooner { a }');
    expect(await outlasts(reply, sooner)).to.equal(true);
    expect(await sooner).to.deep.equal({ data: { a: 2 } });
  });

  it('lets an async customHandler run graphql() on an embedded schema', async () => {
    const schema = buildSchema('type Query { double(n: Int!): Int! }');
    const seen = [];
    const { post, url } = await replying({
      async customHandler(request, operation) {
        seen.push([request, operation]);
        const rootValue = { double: async ({ n }) => n * 2 };
        const { query: source, variables: variableValues } = operation;
        return [
          201,
          await graphql({ schema, source, rootValue, variableValues }),
          { 'X-By': 'handler' },
        ];
      },
    });
    const query = 'query Q($n: Int! = 4) { double(n: $n) }';
    const reply = await post({ query }, { Authorization: 'token' });
    expect([reply.status, reply.headers.get('x-by'), await reply.json()]).to.deep.equal([
      201,
      'handler',
      { data: { double: 8 } },
    ]);
    const [[request, operation]] = seen;
    expect(request).to.include({ method: 'POST', url, path: '/graphql' });
    expect(request.headers).to.include({ authorization: 'token' });
    expect(operation).to.deep.equal({ query, operationName: 'Q', variables: {} });
  });

  it("sends a handler's text and bytes as they are", async () => {
    const { post } = await replying({
      customHandler: (_, { variables }) => [502, variables.raw ? Buffer.from([255, 0]) : '<h1>'],
    });
    expect(await (await post({ query: Q })).text()).to.equal('<h1>');
    const bytes = await (await post({ query: Q, variables: { raw: true } })).arrayBuffer();
    expect([...new Uint8Array(bytes)]).to.deep.equal([255, 0]);
  });

  it("rewrites the body with the mock's changeServerResponse, else the instance's", async () => {
    const data = { a: 1 };
    const changeServerResponse = (config, response) => {
      response.data.a++;
      return { ...response, by: config.name };
    };
    const { ask, queryMock } = await replying({ data }, { changeServerResponse });
    queryMock.mockQuery({
      name: 'Own',
      data,
      changeServerResponse: (_, response) => response.data,
    });
    expect(await ask(Q)).to.deep.equal({ data: { a: 2 }, by: 'Q' });
    expect(await ask('query Own { a }')).to.deep.equal({ a: 1 });
  });

  const circular = { book: {} };
  circular.book.self = circular;
  const boom = () => {
    throw new Error('Boom');
  };
  for (const [what, config, message] of [
    ['a handler that throws', { customHandler: boom }, 'customHandler threw: Boom'],
    [
      'a handler that rejects with no Error',
      { customHandler: () => Promise.reject(7) },
      'customHandler threw: 7',
    ],
    [
      'a handler that returns a body alone',
      { customHandler: () => ({ data: {} }) },
      'must return [status, body',
    ],
    ['a handler that returns no status', { customHandler: () => ['ok', {}] }, 'not ["ok", {}]'],
    [
      'a handler with a broken header',
      { customHandler: () => [200, {}, { a: 'b\nc' }] },
      'must return [status',
    ],
    ['a matcher that throws', { matchVariables: boom }, 'matchVariables threw: Boom'],
    ['a data function that throws', { data: async () => boom() }, 'the data function threw: Boom'],
    ['a data function that returns text', { data: () => 'hi' }, 'data must be an object or null'],
    ['a rewrite that returns nothing', { changeServerResponse: () => {} }, 'must return the body'],
    ['circular data', { data: circular }, 'data.book.self is circular'],
    ['BigInt data', { data: { ids: [1n] } }, 'data.ids[0] is a BigInt'],
    ['a promise in the data', { data: { book: Promise.resolve() } }, 'data.book is a promise'],
    ['BigInt extensions', { extensions: { n: 1n } }, 'extensions.n is a BigInt'],
    ['mockList without a schema', { data: { books: mockList(2) } }, 'mockList() needs a schema'],
  ]) {
    it(`fails only that request for ${what}, and verify() repeats it`, async () => {
      const { failure, ask, queryMock } = await replying(config);
      queryMock.mockQuery({ name: 'Next', data: { ok: true } });
      expect(await failure(Q))
        .to.include(message)
        .and.include('replies.spec.mjs:');
      expect(await ask('query Next { ok }')).to.deep.equal({ data: { ok: true } });
      expect(() => queryMock.verify()).to.throw(message);
    });
  }
});
