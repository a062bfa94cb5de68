// The whole app on rows: no mock and no resolver, and each test starts from the same tasks.
import { fireEvent, render, screen, waitFor } from '@testing-library/react';
import { fakeSchema, QueryMock } from 'querymock';
import { App } from './App';

const fake = fakeSchema(`${__dirname}/../schema.graphql`, {
  rows: { Task: [{ id: '1', title: 'Buy tea', done: false }] },
});
new QueryMock({ schema: fake, autoMock: true }).attach('/graphql');

it('adds a task, completes it and deletes another', async () => {
  render(<App />);
  fireEvent.change(await screen.findByLabelText('New task'), { target: { value: 'Boil water' } });
  fireEvent.click(screen.getByText('Add'));

  const added = await screen.findByLabelText('Boil water');
  fireEvent.click(added);
  await waitFor(() => expect(added.checked).toBe(true));

  fireEvent.click(screen.getByLabelText('Delete Buy tea'));
  await waitFor(() => expect(screen.queryByText('Buy tea')).toBeNull());
  expect(fake.db.Task).toStrictEqual([{ id: '2', title: 'Boil water', done: true }]);
});

it('starts from the same rows again', async () => {
  render(<App />);
  await screen.findByText('Buy tea');
  expect(screen.getAllByRole('listitem')).toHaveLength(1);
});
