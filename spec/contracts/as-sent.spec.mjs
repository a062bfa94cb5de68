import { ApolloClient, gql, HttpLink, InMemoryCache } from '@apollo/client';
import { expect } from 'chai';
import { verifyProvider } from 'querymock';
import { cannedService } from '../support/canned.mjs';
import { rejection, until } from '../support/helpers.mjs';

const GRAPHQL = 'application/graphql-response+json';
const refusal = { errors: [{ message: 'No such field' }] };

describe('A recorded failure', () => {
  for (const [status, type, body, name] of [
    [400, GRAPHQL, refusal, 'CombinedGraphQLErrors'],
    [500, `${GRAPHQL}; charset=utf-8`, refusal, 'CombinedGraphQLErrors'],
    [400, 'application/json', refusal, 'ServerError'],
    [401, 'text/html', '<h1>', 'ServerError'],
  ]) {
    it(`is the same error to Apollo live and in replay: ${status}, ${type}`, async () => {
      const headers = { 'content-type': type };
      const { service, use, post } = await cannedService(body, { status, headers });
      const link = new HttpLink({ uri: service.url });
      for (const mode of ['all', 'replay']) {
        use(mode);
        const client = new ApolloClient({ link, cache: new InMemoryCache() });
        expect((await rejection(client.query({ query: gql('{ a }') }))).name).to.equal(name);
        const reply = await post({ query: '{ a }' });
        expect(reply.headers.get('content-type')).to.include(type.split(';')[0]);
      }
      expect(service.requests).to.have.length(2);
    });
  }

  it('is verified by asking for its media type', async () => {
    const { service, use, post, stored } = await cannedService({});
    service.override = (reply) => {
      const isAsked = reply.req.headers.accept.includes(GRAPHQL);
      const type = isAsked ? GRAPHQL : 'application/json';
      reply.writeHead(isAsked ? 400 : 200, { 'content-type': type }).end(JSON.stringify(refusal));
    };
    use('all');
    await post({ query: '{ a }' }, { accept: GRAPHQL });
    expect(stored()[0].response.statusCode).to.equal(400);
    await verifyProvider(stored(), { baseUrl: service.url });
  });
});

describe('Integers past 2^53 keep their digits', () => {
  // The first two round to one number.
  const [ONE, TWO, THREE] = [
    '9007199254740993',
    '9007199254740992',
    '-123456789012345678901234567',
  ];
  const text = `{"data":{"a":${ONE},"b":[${TWO},${THREE}],"c":"${ONE}"}}`;
  const query = 'query Q { a b c }';
  const passing = (body = text, status = 200) =>
    cannedService(body, { status, settings: { passthrough: true } });

  it('in a reply that is passed through, as all its numbers do', async () => {
    const numbers = `{"data":{"a":${ONE},"b":[1.0,0.1234567890123456789012,1e400]}}`;
    for (const status of [200, 400]) {
      const { post } = await passing(numbers, status);
      expect(await (await post({ query })).text()).to.equal(numbers);
    }
  });

  it('in a batch, an event and a deferred part', async () => {
    const { post } = await passing(text.replaceAll(',', ',\r\n  '));
    expect(await (await post([{ query }, { query }])).text()).to.equal(`[${text},${text}]`);
    const event = await post({ query }, { accept: 'text/event-stream' });
    expect(await event.text()).to.include(`data: ${text}\n`);
    const parts = await post({ query: '{ a ... @defer { b } }' }, { accept: 'multipart/mixed' });
    expect(await parts.text())
      .to.include(`{"a":${ONE}}`)
      .and.include(`{"b":[${TWO},${THREE}]}`);
  });

  it('on a socket', async () => {
    const { service, queryMock } = await passing();
    const socket = new queryMock.WebSocket(
      service.url.replace('http', 'ws'),
      'graphql-transport-ws',
    );
    const messages = [];
    socket.onmessage = ({ data }) => messages.push(data);
    socket.onopen = () => {
      socket.send('{"type":"connection_init"}');
      socket.send(JSON.stringify({ type: 'subscribe', id: '1', payload: { query } }));
    };
    await until(() => messages.length === 3);
    expect(messages[1]).to.include(text);
  });

  it('past changeServerResponse, which is given numbers and may move or change them', async () => {
    const { queryMock, post } = await passing();
    queryMock.mockQuery({
      name: 'Q',
      passthrough: true,
      changeServerResponse: (_, { data: { a, b } }) => ({
        data: { a, b: [b[0], 7], c: typeof a, moved: b[1] },
      }),
    });
    expect(await (await post({ query })).text()).to.equal(
      `{"data":{"a":${ONE},"b":[${TWO},7],"c":"number","moved":${THREE}}}`,
    );
  });

  it('in a recording, which is still redacted, narrowed and verified', async () => {
    const body = (otp, d) => text.replace('"c"', `"otp":${otp},"d":"${d}","c"`);
    const { service, use, post, stored } = await cannedService(body(ONE, 'LEAK-123456'));
    const whole = { query: '{ a b otp d c }' };
    use('all');
    await post(whole);
    await post({ query: '{ e }' }, { authorization: 'LEAK-123456' });
    use('replay');
    expect(await (await post(whole)).text()).to.equal(body(0, '[redacted]'));
    expect(await (await post({ query: '{ a }' })).text()).to.equal(`{"data":{"a":${ONE}}}`);
    await verifyProvider(stored(), { baseUrl: service.url });
  });

  it('and a large float stays a number in the file', async () => {
    const { use, post, stored } = await cannedService('{"data":{"a":1.5e18}}');
    use('all');
    await post({ query });
    expect(stored()[0].response.body).to.equal('{"data":{"a":1500000000000000000}}');
  });
});
