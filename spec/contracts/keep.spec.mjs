import { expect } from 'chai';
import { QueryMock } from 'querymock';
import { cannedService } from '../support/canned.mjs';
import { ENDPOINT, folderWith, jsonPost } from '../support/helpers.mjs';
import { printed } from '../support/hooks.mjs';
import { listening, serve } from '../support/serve.mjs';

const ADDRESS = '0xc02aaa39b223fe8d0a0e';
const query =
  'query Pool { token0 { id symbol decimals } apiKeys { label key } passwordPolicy { minLength } }';
const data = {
  token0: { id: ADDRESS, symbol: 'WETH', decimals: 18 },
  apiKeys: [
    { label: 'ci', key: 'LEAK-1' },
    { label: 'dev', key: 'LEAK-2' },
  ],
  passwordPolicy: { minLength: 8 },
};
const keep = ['token0', 'data.apiKeys.label', 'passwordPolicy'];
const kept = { ...data, apiKeys: data.apiKeys.map((it) => ({ ...it, key: '[redacted]' })) };

const pathsIn = (message) => message.match(/(?<=^ {2}).*/gm);
const listed = (queryMock) => queryMock.warnings().map(({ message }) => pathsIn(message));

describe('A recording', () => {
  it('says which paths it blanked: printed once, listed in each test, and not in replay', async () => {
    const { queryMock, use, post } = await cannedService({ data });
    const paths = [
      'data.token0.id',
      'data.token0.symbol',
      'data.token0.decimals',
      'data.apiKeys.label',
      'data.apiKeys.key',
      'data.passwordPolicy.minLength',
    ];
    for (const mode of ['all', 'all', 'replay']) {
      use(mode);
      await post({ query });
      await post({ query: query.replace('Pool', 'Other') });
      expect(listed(queryMock)).to.deep.equal(mode === 'all' ? [paths] : []);
    }
    expect(printed.map(pathsIn)).to.deep.equal([paths]);
    expect(printed[0]).to.match(/query "Pool" to .*api\.json[^]*"keep"/);
    expect(printed[0]).not.to.match(/LEAK|WETH/);
  });

  it('names variables, arguments and echoes too, but not what redact names or what is unchanged', async () => {
    const usage = { 'LEAK-0123456789': 1, LEAK0123456789abcdef: 2 };
    const reply = {
      hello: 'Hi LEAK-0123456789',
      ssn: '1',
      hasPassword: true,
      otp: 0,
      secrets: usage,
    };
    const { queryMock, use, post } = await cannedService({ data: reply });
    use('all', { redact: ['ssn', 'cvv'] });
    const text = '($p: ID) { hello(password: $p, otp: 1, cvv: 2) ssn hasPassword otp secrets }';
    await post(
      { query: `query ${text}`, variables: { p: 'LEAK-0123456789' } },
      { 'x-api-key': 'LEAK0123456789abcdef' },
    );
    expect(listed(queryMock)[0]).to.include.members([
      'variables.p',
      'arguments.otp',
      'data.secrets.*',
      'data.hello (repeats a secret)',
    ]);
    expect(printed.join()).not.to.match(/LEAK|ssn|cvv|hasPassword|data\.otp/);
  });

  it('stores what keep names, also over an earlier recording that blanked it', async () => {
    const { queryMock, use, post } = await cannedService({ data });
    use('all');
    await post({ query });
    use('all', { keep });
    await post({ query });
    expect(listed(queryMock)).to.deep.equal([['data.apiKeys.key']]);
    use('replay');
    expect(await (await post({ query })).json()).to.deep.equal({ data: kept });
  });

  it('tells requests apart by a kept variable, with or without keep in replay', async () => {
    const { service, use, post } = await cannedService({});
    const swap = 'query Swap($t: ID, $password: ID) { price(token0: $t, password: $password) }';
    const price = async (t) =>
      (await (await post({ query: swap, variables: { t, password: 'x' } })).json()).data.price;
    service.override = (reply) => reply.end(`{"data":{"price":${service.requests.length}}}`);
    use('all', { keep });
    expect([await price('WETH'), await price('DAI')]).to.deep.equal([1, 2]);
    for (const options of [{ keep }, {}]) {
      use('replay', options);
      expect([await price('DAI'), await price('WETH')]).to.deep.equal([2, 1]);
    }
  });

  it('takes a kept value out of the file once it is sent as a credential', async () => {
    const { use, post, stored } = await cannedService({ data });
    use('all');
    await post({ query });
    use('all', { keep });
    await post({ query });
    await post({ query: '{ token0 { id } }' }, { authorization: `Bearer ${ADDRESS}` });
    await post({ query: '{ token0 { id symbol } }' });
    expect(JSON.stringify(stored())).to.include('WETH').and.not.include(ADDRESS);
  });

  it('takes --keep from the command, and warns there too', async () => {
    const { service, queryMock } = await cannedService({ data });
    queryMock.cleanup();
    const cwd = folderWith();
    const flags = keep.flatMap((it) => ['--keep', it]);
    const proxy = await listening(cwd, 'record', '--url', service.url, '--out', 'a.json', ...flags);
    await proxy.ask(query);
    await proxy.printed('--keep');
    expect(pathsIn(proxy.output())).to.deep.equal(['data.apiKeys.key']);
    expect(await (await serve(cwd, 'a.json')).ask(query)).to.deep.equal({ data: kept });
  });

  it('lists what it does not record among the warnings', async () => {
    const { queryMock, use, post } = await cannedService('Later', { status: 503 });
    use('all');
    await post({ query, variables: { password: 'x' } });
    await post({ query });
    expect(queryMock.warnings().map(({ message }) => message)).to.deep.equal([
      'The query "Pool" got a 503 that is not GraphQL from the real service, which is not recorded.',
    ]);
  });
});

describe('keep', () => {
  async function contractOf(options, text, given) {
    const queryMock = new QueryMock();
    queryMock.mockQuery({ query: text, data: given });
    await queryMock.fetch(ENDPOINT, jsonPost({ query: text }));
    return [queryMock.toContracts(options)[0].response.body.data, queryMock];
  }

  it('is taken by toContracts, which then redacts the rest and says so', async () => {
    const [stored, queryMock] = await contractOf({ keep }, query, data);
    expect([stored, listed(queryMock)]).to.deep.equal([kept, [['data.apiKeys.key']]]);
  });

  const text = '{ pool { a: token0 { symbol apiKey accessToken { value } } } }';
  const pool = (symbol, apiKey, value) => ({
    pool: { a: { symbol, apiKey, accessToken: { value } } },
  });
  const NO = '[redacted]';
  for (const [what, options, expected] of [
    ['finds a field behind its alias', { keep: ['token0'] }, pool('S', NO, NO)],
    ['finds an alias', { keep: ['data.pool.a'] }, pool('S', NO, NO)],
    [
      'covers what is below, but for a value with a secret name',
      { keep: ['pool'] },
      pool('S', NO, NO),
    ],
    ['keeps such a value when it is named', { keep: ['a.apiKey'] }, pool(NO, 'K', NO)],
    ['takes * for any key', { keep: ['token0.*'] }, pool('S', 'K', 'V')],
    ['yields to redact', { keep: ['token0.*'], redact: ['symbol'] }, pool(NO, 'K', 'V')],
  ]) {
    it(what, async () => {
      const [stored] = await contractOf(options, text, pool('S', 'K', 'V'));
      expect(stored).to.deep.equal(expected);
    });
  }

  it('must be an array of paths', () => {
    const queryMock = new QueryMock();
    expect(() => queryMock.useRecording([], { keep: 'token0' })).to.throw('"keep" must be');
    expect(() => queryMock.toContracts({ keep: [1] })).to.throw('"keep" must be');
  });
});
