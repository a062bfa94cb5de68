import path from 'node:path';
import { expect, test } from './fixtures.mjs';

const APP = 'http://127.0.0.1:4010/';

// Stands in for your app's server.
test.beforeEach(({ page }) =>
  page.route(APP, (route) => route.fulfill({ path: path.join(import.meta.dirname, 'app.html') })),
);

test('lists the open tasks', async ({ page, queryMock }) => {
  const tasks = queryMock.mockQuery({ name: 'Tasks', data: { tasks: [{ title: 'Write' }] } });
  await page.goto(APP);
  await expect(page.getByRole('listitem')).toHaveText(['Write']);
  expect(tasks.variables()).toEqual({ done: false });
});

test('says that it is loading', async ({ page, queryMock }) => {
  const release = queryMock.mockQueryWithControlledResolution({
    name: 'Tasks',
    data: { tasks: [{ title: 'Wait' }] },
  });
  await page.goto(APP, { waitUntil: 'commit' });
  await release.waitForCall({ timeout: 5000 });
  await expect(page.getByRole('status')).toHaveText('Loading');
  release();
  await expect(page.getByRole('listitem')).toHaveText(['Wait']);
});
