import { expect } from 'chai';
import { QueryMock } from 'querymock';
import { ENDPOINT, jsonPost } from '../support/helpers.mjs';

/** The contracts of some calls, each `[query, mock, variables, headers]`. */
async function contractsOf(redact, ...calls) {
  const queryMock = new QueryMock({ checkFixtures: 'off' });
  for (const [query, mock, variables, headers] of calls) {
    queryMock.mockQuery({ query, ...mock });
    await queryMock.fetch(ENDPOINT, jsonPost({ query, variables }, headers));
  }
  return queryMock.toContracts({ redact });
}
const dataOf = ([{ response }]) => response.body.data;
const KEY = 'LEAK-0123456789abcdef';

describe('Redaction', () => {
  for (const name of [
    'JWTToken',
    'APIToken',
    'accesstoken',
    'clientsecret',
    'newpassword',
    'AWSAccessKey',
    'sessionid',
  ]) {
    it(`knows ${name} for a secret`, async () => {
      const contracts = await contractsOf(
        [],
        [`query Q { ${name} }`, { data: { [name]: 'LEAK' } }],
      );
      expect(dataOf(contracts)).to.deep.equal({ [name]: '[redacted]' });
    });
  }

  it('takes a pair of tokens out, and leaves what only sounds like a secret', async () => {
    const data = {
      tokens: { access: 'a', refresh: 'r', symbol: 'ETH' },
      secretary: 'Ada',
      nexttoken: '2',
    };
    const query = 'query Q { tokens { access refresh symbol } secretary nexttoken }';
    expect(dataOf(await contractsOf([], [query, { data }]))).to.deep.equal({
      ...data,
      tokens: { access: '[redacted]', refresh: '[redacted]', symbol: 'ETH' },
    });
  });

  const signUp = 'mutation Q($password: String) { signUp(password: $password) }';
  const quoted = { graphqlErrors: [{ message: `Invalid: ${JSON.stringify('LEAK"pass')}` }] };
  for (const [what, ...calls] of [
    [
      'headers',
      ['query Q { a }', { data: { a: 1 } }, {}, { accessKey: KEY, credentials: `${KEY}2` }],
    ],
    ['an error that quotes it', [signUp, quoted, { password: 'LEAK"pass' }]],
    [
      'the key of a JSON scalar',
      ['query Q { usage }', { data: { usage: { [KEY]: 3 } } }, {}, { 'x-api-key': KEY }],
    ],
    [
      'the earlier call that gave it',
      ['mutation In { sid }', { data: { sid: KEY } }],
      ['query Me { me }', { data: { me: 'Ada' } }, {}, { authorization: `Bearer ${KEY}` }],
    ],
  ]) {
    it(`leaves no secret in ${what}`, async () => {
      const contracts = await contractsOf([], ...calls);
      expect(contracts).to.have.length(calls.length);
      expect(JSON.stringify(contracts)).not.to.include('LEAK');
    });
  }

  it('keeps a key that a weak password happens to equal', async () => {
    const [{ request }] = await contractsOf(
      [],
      [signUp, { data: { signUp: true } }, { password: 'password' }],
    );
    expect(request.payload.variables).to.deep.equal({ password: '[redacted]' });
  });

  it('keeps a variable that is named as its password is', async () => {
    const query = 'mutation Q($password1: String) { signUp(password1: $password1) }';
    const [{ request }] = await contractsOf(
      [],
      [query, { data: { signUp: true } }, { password1: 'password1' }],
    );
    expect(request.payload.variables).to.deep.equal({ password1: '[redacted]' });
  });

  it('leaves the variables of other calls to tell those apart, where redact names a value', async () => {
    const email = 'ada.lovelace@example.com';
    const [list, find] = await contractsOf(
      ['email'],
      ['query List { email }', { data: { email } }],
      ['query Find($q: String) { find(q: $q) }', { data: { find: 1 } }, { q: email }],
    );
    expect([list.response.body.data, find.request.payload.variables]).to.deep.equal([
      { email: '[redacted]' },
      { q: email },
    ]);
  });

  it('gives a function objects and lists too, and goes on below what it returns', async () => {
    const me = {
      home: { street: 'LEAK', secret: 'LEAK' },
      work: { street: 'LEAK', floor: 3 },
      phones: ['LEAK'],
    };
    const redact = (value, path) =>
      ({ 'data.me.home': { ...value, street: 'x' }, 'data.me.work': 'gone', 'data.me.phones': [] })[
        path
      ];
    const query = 'query Q { me { home { street secret } work { street floor } phones } }';
    expect(dataOf(await contractsOf(redact, [query, { data: { me } }])).me).to.deep.equal({
      home: { street: 'x', secret: '[redacted]' },
      work: { street: '[redacted]', floor: 0 },
      phones: [],
    });
  });

  it('takes out the echoes of what a function replaces', async () => {
    const redact = (_, path) => (path.endsWith('.email') ? 'someone@example.com' : undefined);
    const query = 'query Q($email: String) { find(email: $email) }';
    const mock = { graphqlErrors: [{ message: 'No user ada@example.com' }] };
    const [{ request, response }] = await contractsOf(redact, [
      query,
      mock,
      { email: 'ada@example.com' },
    ]);
    expect([request.payload.variables.email, response.body.errors[0].message]).to.deep.equal([
      'someone@example.com',
      'No user [redacted]',
    ]);
  });
});
