const { hnock } = require('querymock');

const atImport = typeof setImmediate;
const [client, protocol] = process.env.FIRST.split(' ');
const ORIGIN = `${protocol}://127.0.0.1:4010`;
const statusBy = {
  fetch: async (url) => (await fetch(url)).status,
  get: (url) =>
    new Promise((resolve, reject) => {
      const whenRead = (reply) => reply.resume().on('end', () => resolve(reply.statusCode));
      require(protocol).get(url, whenRead).on('error', reject);
    }),
};

it('answers, and shows no setImmediate to what loads beside it', async () => {
  hnock(ORIGIN).get('/plain').reply(201, 'Made');
  expect(await statusBy[client](`${ORIGIN}/plain`)).toBe(201);
  expect(atImport).toBe('undefined');
});
