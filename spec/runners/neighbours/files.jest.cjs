jest.mock('fs');
const { hnock } = require('querymock');

afterEach(() => hnock.cleanAll());
async function served(file) {
  hnock('http://127.0.0.1:4010').get('/file').replyWithFile(200, file);
  return (await fetch('http://127.0.0.1:4010/file')).text();
}

it('reads a file from the disk while fs is mocked', async () => {
  expect(await served(__filename)).toContain("jest.mock('fs');");
});

it('reads one that only the mock has', async () => {
  require('fs').readFileSync.mockReturnValueOnce('mocked');
  expect(await served('no such file')).toBe('mocked');
});
