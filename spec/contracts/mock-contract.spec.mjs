import { expect } from 'chai';
import { assertContract, hnock, mockContract } from 'querymock';
import {
  ask,
  ENDPOINT,
  firstFrame,
  jsonPost,
  mounted,
  ORIGIN,
  thrownBy,
} from '../support/helpers.mjs';

const contract = (request, body = { ok: true }) => ({
  request: { url: ENDPOINT, method: 'POST', ...request },
  response: { statusCode: 200, body },
});

describe('mockContract', () => {
  afterEach(() => hnock.cleanAll());

  const rest = {
    request: {
      url: `${ORIGIN}/users?a=1&b=2`,
      method: 'post',
      headers: { 'X-Team': 'red', Authorization: 'one' },
      payload: '{"name":"Ada","tags":["a"]}',
    },
    response: { statusCode: 201, headers: { Location: '/users/1' }, body: { id: 1 } },
  };

  it('serves the response, and verifies a request that agrees', async () => {
    const mock = mockContract(rest);
    expect(() => mock.verify()).to.throw('should have had a call');
    const reply = await fetch(
      `${ORIGIN}/users?b=2&a=1`,
      jsonPost({ tags: ['a'], name: 'Ada' }, rest.request.headers),
    );
    expect([reply.status, reply.headers.get('location'), await reply.json()]).to.deep.equal([
      201,
      '/users/1',
      { id: 1 },
    ]);
    mock.verify();
  });

  it("lists every difference with its path, hides credentials, and points at the user's line", async () => {
    const mock = mockContract(rest);
    await fetch(`${ORIGIN}/users?a=1`, {
      ...jsonPost({ name: 'Ada', tags: ['b'], x: 0 }, { authorization: 'two' }),
      method: 'PUT',
    });
    const error = thrownBy(() => mock.verify());
    expect(
      error.message
        .split('\n')
        .slice(2)
        .map((line) => line.trim()),
    ).to.deep.equal([
      'method: expected "POST", got "PUT"',
      'query.b: expected "2", got nothing',
      'payload.tags[0]: expected "a", got "b"',
      'payload.x: expected nothing, got 0',
      'headers["x-team"]: expected "red", got nothing',
      'headers.authorization: expected "[hidden]", got "[hidden, different]"',
    ]);
    expect([error.expected.method, error.actual.method]).to.deep.equal(['POST', 'PUT']);
    expect(firstFrame(error)).to.include('mock-contract.spec.mjs');
  });

  for (const [written, sent, variables, difference] of [
    ['query A { u { b a } }', 'query B{u{a\n b a}}'],
    ['{ u { a b } }', '{ u { ...F ... { b } } } fragment F on User { a }'],
    [
      '{ u(id: 1, f: { l: [A, "b"] }) }',
      'query ($id: Int = 1, $l: [X], $no: X) { u(f: { l: $l }, id: $id, no: $no) }',
      { l: ['A', 'b'], unused: 1 },
    ],
    ['{ a b }', 'query ($y: Boolean) { a b @include(if: $y) c @skip(if: $y) }', { y: true }],
    [
      '{ u { pic(size: 1) } }',
      '{ u { pic(size: 2) } }',
      {},
      'payload.query.u.pic.$arguments.size: expected 1, got 2',
    ],
    ['{ u(ids: [1, 2]) }', '{ u(ids: [1, 3]) }', {}, 'ids[1]: expected 2, got 3'],
    ['{ n: name }', '{ n: email }', {}, 'n.$field: expected "name", got "email"'],
    [
      '{ a b }',
      '{ a b @skip(if: true) }',
      {},
      'payload.query.b: in the contract, but not selected',
    ],
    ['{ a @format(as: "x") }', '{ a @format(as: "y") }', {}, 'a.$directives.format.as'],
    [
      '{ u { ... on Book { id } } }',
      '{ u { ... on Movie { id } } }',
      {},
      'id.$on: expected "Book", got "Movie"',
    ],
    [
      '{ u { a } }',
      '{ u { a __typename } }',
      {},
      'u.__typename: selected, but not in the contract',
    ],
    ['{ a }', 'mutation { a }', {}, 'payload.mutation'],
  ]) {
    it(`finds ${sent} ${difference ? 'different from' : 'the same as'} ${written}`, async () => {
      const mock = mockContract(contract({ payload: { query: written } }));
      await ask(ENDPOINT, sent, variables);
      if (difference) expect(() => mock.verify()).to.throw(difference);
      else expect(() => mock.verify()).not.to.throw();
    });
  }

  it('compares a document that cannot be parsed as text', async () => {
    const mock = mockContract(contract({ payload: { query: '{ a }' } }));
    await ask(`${ENDPOINT}?variables={`, '{ a');
    expect(() => mock.verify()).to.throw('got "{ a"');
  });

  it('lets contracts share a GraphQL URL, by POST or GET, and with a QueryMock', async () => {
    const user = (id) => ({
      payload: { query: 'query ($id: ID) { user(id: $id) }', variables: { id } },
    });
    const requests = [user(1), user(2), user(2), { method: 'GET', url: `${ENDPOINT}?query={me}` }];
    const mocks = requests.map((request, n) => mockContract(contract(request, { n })));
    mounted().mockQuery({ name: 'Other', data: { other: true } });
    const replies = [await (await fetch(`${ENDPOINT}?query=query+Me{+me+}`)).json()];
    for (const id of [2, 2, 1]) replies.push(await ask(ENDPOINT, `{ user(id: ${id}) }`));
    expect(replies.map(({ n }) => n)).to.deep.equal([3, 1, 2, 0]);
    expect(await ask(ENDPOINT, 'query Other { other }')).to.deep.equal({ data: { other: true } });
    mocks.forEach((mock) => mock.verify());
  });

  it('checks the handle of any mock with assertContract', async () => {
    const mock = mounted().mockQuery({ name: 'Q' });
    await ask(ENDPOINT, 'query Q { a }');
    assertContract(mock, contract({ url: '/graphql', payload: { query: '{a}' } }));
    expect(() =>
      assertContract(
        mock,
        contract({ url: 'https://127.0.0.1/graphql', payload: { query: '{a}' } }),
      ),
    ).to.throw('url: expected');
  });

  describe('with JSON Schemas', () => {
    const payload = {
      type: 'object',
      required: ['name', 'age'],
      properties: { tags: { items: { type: 'string' } } },
    };
    const body = {
      $schema: 'https://json-schema.org/draft/2020-12/schema',
      $defs: { code: { type: 'string', pattern: '^[A-Z]{3}-\\d{2}$' } },
      type: 'object',
      additionalProperties: false,
      properties: {
        code: { $ref: '#/$defs/code' },
        at: { type: 'string', format: 'date-time' },
        n: { type: 'integer', minimum: 5, maximum: 900 },
      },
    };
    async function sampleFor(seed, sent = { name: '', age: 1 }) {
      hnock.cleanAll();
      const mock = mockContract(contract({ payload }, body), { jsonSchema: true, seed });
      return [await (await fetch(ENDPOINT, jsonPost(sent))).json(), mock];
    }

    it("replies with a valid sample that is the seed's in every release", async () => {
      const [[sample, mock], [other]] = [await sampleFor(), await sampleFor(2)];
      mock.verify();
      expect(sample)
        .to.deep.equal({ code: 'ANZ-26', at: '2024-09-20T01:01:01.0Z', n: 386 })
        .and.not.deep.equal(other);
      expect(other.code).to.match(/^[A-Z]{3}-\d\d$/);
    });

    it('lists every violation in the payload', async () => {
      const [, mock] = await sampleFor(1, { name: '', tags: ['a', 2] });
      expect(() => mock.verify()).to.throw(
        /payload.age: is required[^]*payload.tags\[1\]: must be string, got 2/,
      );
    });
  });

  for (const [given, message, options] of [
    [null, 'must be an object'],
    [{ request: {} }, 'at response: it must be an object, but it is missing'],
    [contract({ method: 'FETCH' }), 'at request.method: it must be one of GET'],
    [contract({ paylod: {} }), 'at request.paylod: unknown key. Did you mean "payload"?'],
    [contract({ method: 'GET', payload: {} }), 'a GET has no payload'],
    [contract({ url: '/graphql' }), 'absolute http(s)'],
    [
      contract({}, { type: 'text' }),
      'at response.body: it is not a valid JSON Schema',
      { jsonSchema: true },
    ],
    [
      contract({}, { type: 'integer', not: { type: 'integer' } }),
      'no valid sample',
      { jsonSchema: true },
    ],
  ]) {
    it(`refuses a malformed contract: ${message}`, () => {
      expect(() => mockContract(given, options)).to.throw(message);
    });
  }
});

describe('toContracts', () => {
  it('repeats each call as a plain request, without credentials or unselected fields', async () => {
    const queryMock = mounted({ persistedQueries: { q: 'query Q { a }' } });
    queryMock.mockQuery({ name: 'Q', data: { a: 1, unselected: 2 } });
    queryMock.mockQuery({ name: 'Down', networkError: true });
    const headers = {
      Authorization: 'secret',
      cookie: 'secret',
      'X-API-Key': 'secret',
      'x-auth-token': 'secret',
      'x-team': 'red',
    };
    await fetch(
      `${ENDPOINT}?api_key=secret&v=2`,
      jsonPost([{ id: 'q', variables: { n: 1 } }], headers),
    );
    await fetch(`${ENDPOINT}?id=q`);
    await ask(ENDPOINT, 'query Down { a }').catch(() => {});

    const response = { statusCode: 200, body: { data: { a: 1 } } };
    const payload = { query: 'query Q { a }', variables: { n: 1 } };
    expect(queryMock.toContracts()).to.deep.equal([
      {
        request: {
          url: `${ENDPOINT}?v=2`,
          method: 'POST',
          headers: { 'content-type': 'application/json', 'x-team': 'red' },
          payload,
        },
        response,
      },
      {
        request: { url: `${ENDPOINT}?query=query+Q+%7B+a+%7D`, method: 'GET', headers: {} },
        response,
      },
    ]);
  });
});
