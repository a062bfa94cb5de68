import { expect, test } from './fixtures.js';

const tasks = (...titles) => ({
  name: 'Tasks',
  data: { tasks: titles.map((title) => ({ id: title, title })) },
});

for (const title of ['Write', 'Read']) {
  test(`renders the task "${title}" on the server`, async ({ page, queryMock }) => {
    queryMock.mockQuery(tasks(title));
    const document = await page.goto('/tasks');
    await expect(page.getByRole('listitem')).toHaveText([title]);
    expect(await document.text()).toContain(`<li>${title}</li>`);
  });
}

test('says that it is loading', async ({ page, queryMock }) => {
  const release = queryMock.mockQueryWithControlledResolution(tasks('Wait'));
  await page.goto('/tasks', { waitUntil: 'commit' });
  await release.waitForCall({ timeout: 10_000 });
  await expect(page.getByRole('status')).toHaveText('Loading');
  release();
  await expect(page.getByRole('listitem')).toHaveText(['Wait']);
});

test('follows a link', async ({ page, queryMock }) => {
  queryMock.mockQuery(tasks('Walk'));
  await page.goto('/', { waitUntil: 'networkidle' });
  await page.getByRole('link').click();
  await expect(page.getByRole('listitem')).toHaveText(['Walk']);
});

test('adds a task by a server action', async ({ page, queryMock }) => {
  queryMock.mockQuery(tasks('Write'));
  const add = queryMock.mockQuery({ name: 'AddTask', data: { addTask: { id: 'Rest' } } });
  await page.goto('/tasks');
  await page.getByLabel('Title').fill('Rest');

  queryMock.mockQuery(tasks('Write', 'Rest'));
  await page.getByRole('button').click();
  await expect(page.getByRole('listitem')).toHaveText(['Write', 'Rest']);
  expect(add.variables()).toEqual({ title: 'Rest' });
});

test('answers an API route', async ({ page, queryMock }) => {
  queryMock.mockQuery(tasks('Call'));
  const reply = await page.goto('/api/tasks');
  expect(await reply.json()).toEqual([{ id: 'Call', title: 'Call' }]);
});
