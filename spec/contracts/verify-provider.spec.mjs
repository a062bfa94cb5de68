import { text } from 'node:stream/consumers';
import { expect } from 'chai';
import nock from 'nock';
import { hnock, verifyProvider } from 'querymock';
import { firstFrame, ORIGIN, realServer, rejection } from '../support/helpers.mjs';

const contract = (body, request, response) => ({
  request: { url: `${ORIGIN}/thing`, method: 'GET', ...request },
  response: { statusCode: 200, body, ...response },
});
const graphql = { method: 'POST', payload: { query: 'query Q { a }' } };

const answering = (body) => realServer((_, response) => response.end(JSON.stringify(body)));
const linesOf = (error) =>
  error.message
    .split('\n')
    .filter((line) => line.startsWith('  '))
    .map((line) => line.trim());
const drift = (contracts, options) => verifyProvider(contracts, options).then(() => [], linesOf);

describe('verifyProvider', () => {
  afterEach(() => {
    hnock.cleanAll();
    nock.enableNetConnect();
  });

  it('sends the requests to the real service, past active mocks', async () => {
    const seen = [];
    const origin = await realServer(async (request, response) => {
      seen.push([request.method, request.url, request.headers.authorization, await text(request)]);
      response.end('{}');
    });
    const mock = hnock(origin).post(/./).reply(500);
    nock.disableNetConnect();
    const form = {
      method: 'POST',
      url: '/v1/form',
      headers: { 'Content-Type': 'application/x-www-form-urlencoded' },
      payload: { a: ['1', '2'] },
    };
    await verifyProvider(
      [contract({}, { ...graphql, url: `${ORIGIN}/q?x=1` }), contract({}, form)],
      { baseUrl: `${origin}/v1/`, headers: { Authorization: 't' } },
    );
    expect(seen).to.deep.equal([
      ['POST', '/v1/q?x=1', 't', '{"query":"query Q { a }"}'],
      ['POST', '/v1/form', 't', 'a=1&a=2'],
    ]);
    expect(mock.callCount).to.equal(0);
  });

  it('sends a payload that is text as it is, as JSON if it is that', async () => {
    const seen = [];
    const baseUrl = await realServer(async (request, response) => {
      seen.push(`${request.headers['content-type']} ${await text(request)}`);
      response.end();
    });
    await verifyProvider(
      ['{ "a": 1 }', 'plain'].map((payload) => contract(undefined, { method: 'PUT', payload })),
      { baseUrl },
    );
    expect(seen).to.deep.equal(['application/json { "a": 1 }', 'text/plain;charset=UTF-8 plain']);
  });

  it('compares shapes: not values, nulls, lengths, further keys or other members of a union', async () => {
    const union = [{ __typename: 'Book', isbn: '' }];
    const expected = {
      a: 1,
      b: null,
      c: 'x',
      d: [],
      e: [{ n: 1 }],
      f: [{ n: 1 }, { s: '' }],
      union,
    };
    const baseUrl = await answering({
      a: 2.5,
      b: { any: 1 },
      c: null,
      d: [1],
      e: [],
      f: [{ s: 'x' }],
      union: [{ __typename: 'Movie' }],
      more: 1,
    });
    expect(await drift(contract(expected), { baseUrl })).to.deep.equal([]);
  });

  it("lists every difference, with both sides and the user's line", async () => {
    const baseUrl = await answering({ id: '1', list: [{ n: 1 }, { n: 'two' }], nested: [] });
    const response = { statusCode: 201, headers: { 'Content-Type': 'application/json' } };
    const error = await rejection(
      verifyProvider(
        contract({ id: 1, gone: true, list: [{ n: null }, { n: 1 }], nested: {} }, {}, response),
        { baseUrl },
      ),
    );
    expect(linesOf(error)).to.deep.equal([
      'statusCode: expected 201, got 200',
      'headers["content-type"]: expected "application/json", got nothing',
      'body.gone: in the contract, but missing',
      'body.id: expected number, got string ("1")',
      'body.list[1].n: expected number, got string ("two")',
      'body.nested: expected object, got array ([])',
    ]);
    expect([error.expected.statusCode, error.actual.body.id]).to.deep.equal([201, '1']);
    expect(firstFrame(error)).to.include('verify-provider.spec.mjs');
  });

  it('counts GraphQL errors as drift unless the contract has them', async () => {
    const failed = { data: null, errors: [{ message: 'No such field' }] };
    const contracts = [contract({ data: { a: 1 } }, graphql), contract(failed, graphql)];
    expect(await drift(contracts, { baseUrl: await answering(failed) })).to.deep.equal([
      'body.errors: the contract has none, but the provider sent ["No such field"]',
    ]);
  });

  it('sends a sample and validates the reply with jsonSchema', async () => {
    const baseUrl = await realServer((request, response) => request.pipe(response));
    const schema = (type) => ({ type: 'object', required: ['n'], properties: { n: { type } } });
    const contracts = ['integer', 'string'].map((type) =>
      contract(schema(type), { method: 'POST', payload: schema('integer') }),
    );
    expect((await drift(contracts, { baseUrl, jsonSchema: true })).join('\n')).to.match(
      /^body.n: must be string, got -?\d+$/,
    );
  });

  it('follows redirects within the origin only', async () => {
    let reached = false;
    const elsewhere = await realServer((_, response) => response.end(`${(reached = true)}`));
    const targets = { '/near': '/end', '/far': elsewhere, '/loop': '/loop' };
    const baseUrl = await realServer(({ url }, response) =>
      response.writeHead(targets[url] ? 302 : 200, { location: targets[url] ?? '' }).end(),
    );
    const contracts = [
      ...Object.keys(targets).map((url) => contract(undefined, { url })),
      contract(undefined, { url: '/far' }, { statusCode: 302 }),
    ];
    const lines = await drift(contracts, { baseUrl });
    expect([
      lines.length,
      lines[0].includes(`another origin, ${elsewhere}`),
      lines[1].includes('5 times'),
      reached,
    ]).to.deep.equal([2, true, true, false]);
  });

  it('reports a timeout, an unreachable provider and wrong input plainly', async () => {
    const stalling = await realServer((_, response) => response.write('{'));
    expect(await drift(contract({}), { baseUrl: stalling, timeout: 100 })).to.deep.equal([
      'The provider did not answer within the timeout of 100 ms.',
    ]);
    expect((await drift(contract({}), { baseUrl: ORIGIN }))[0]).to.match(
      /provider at http:\/\/127.0.0.1:4010 is unreachable.*ECONNREFUSED/,
    );
    expect((await rejection(verifyProvider(contract({}), {}))).message).to.include('baseUrl');
    expect((await rejection(verifyProvider([], { baseUrl: ORIGIN }))).message).to.include(
      'nothing would be checked',
    );
  });
});
