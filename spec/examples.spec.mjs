import { expect } from 'chai';
import { ROOT, jsonPost } from './support/helpers.mjs';
import { node } from './support/run.mjs';
import { serve } from './support/serve.mjs';

describe('The examples', () => {
  it('show a held reply, a recorded call and a miss', async () => {
    const { code, stdout } = await node(['examples/quick-start.mjs']);
    expect(stdout).to.match(
      /held: loading\n.*released: Ada\nCalls: 1[^]*expected 7 \(number\), got "7" \(string\)/,
    );
    expect(code).to.equal(0);
  });

  it('show a service with a login', async () => {
    const { url, ask } = await serve(ROOT, 'examples/login-service.mjs');
    const logIn = (password) =>
      ask(`mutation { logIn(email: "ada@example.com", password: "${password}") { token } }`);
    const me = async (token) =>
      (
        await fetch(
          url,
          jsonPost({ query: '{ me { name } }' }, { authorization: `Bearer ${token}` }),
        )
      ).json();
    expect((await logIn('wrong')).errors[0].extensions.code).to.equal('BAD_CREDENTIALS');
    expect((await me('made-up')).errors[0].extensions.code).to.equal('UNAUTHENTICATED');
    expect(await me((await logIn('correct horse')).data.logIn.token)).to.deep.equal({
      data: { me: { name: 'Ada' } },
    });
  });

  it('show a contract that passes, and fails by the field once the server changes a type', async () => {
    const { stdout } = await node(['examples/contracts.mjs']);
    expect(stdout).to.match(
      /keeps 1 contract[^]*exits with 0[^]*body.data.book.pages: expected number, got string[^]*exits with 1/,
    );
  });
});
