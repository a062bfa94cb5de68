import { expect } from 'chai';
import { ENDPOINT } from '../support/helpers.mjs';
import { node } from '../support/run.mjs';

describe('The warning about text/plain', () => {
  it('is printed once in a file, and listed in each of its tests', async () => {
    const script = `
      import { QueryMock } from 'querymock';
      for (const queryMock of [new QueryMock(), new QueryMock()]) {
        for (let test = 0; test < 2; test++) {
          queryMock.setup('${ENDPOINT}');
          queryMock.mockQuery({ field: 'a', data: { a: 1 } });
          await fetch('${ENDPOINT}', { method: 'POST', body: '{"query":"{ a }"}' });
          queryMock.verify();
          process.stdout.write(String(queryMock.warnings().length));
        }
      }`;
    const { stdout, stderr } = await node(['--input-type=module', '-e', script]);
    expect(stdout, stderr).to.equal('1111');
    expect(stderr.match(/QueryMock warning: .*text\/plain/g)).to.have.length(1);
  });
});
