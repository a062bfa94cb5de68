// In a clone, after `npm ci`: npx jest --config examples/react-app/jest.config.js
import { fireEvent, render, screen } from '@testing-library/react';
import { QueryMock } from 'querymock';
import { App } from './App';

const queryMock = new QueryMock({ schema: `${__dirname}/../schema.graphql` });
queryMock.attach('/graphql');

it('shows a spinner, then the tasks', async () => {
  const release = queryMock.mockQueryWithControlledResolution({
    name: 'Tasks',
    data: { tasks: [{ title: 'Buy tea' }] },
  });
  render(<App />);
  await release.waitForCall();
  screen.getByText('Loading');
  release();
  await screen.findByText('Buy tea');
});

it('says so when the connection fails', async () => {
  queryMock.mockQuery({ name: 'Tasks', networkError: true });
  render(<App />);
  expect((await screen.findByRole('alert')).textContent).toContain('could not be loaded');
});

it('sends a new task, and lists it', async () => {
  queryMock.mockQuery({ name: 'Tasks', times: 1, data: { tasks: [] } });
  queryMock.mockQuery({ name: 'Tasks', data: { tasks: [{ title: 'Buy tea' }] } });
  const create = queryMock.mockQuery({ name: 'CreateTask' });
  render(<App />);

  fireEvent.change(await screen.findByLabelText('New task'), { target: { value: 'Buy tea' } });
  fireEvent.click(screen.getByText('Add'));

  await screen.findByText('Buy tea');
  expect(create.variables()).toStrictEqual({ title: 'Buy tea' });
});
