import { fireEvent, render, screen } from '@testing-library/react';
import { fakeSchema, mockConnection, QueryMock } from 'querymock';
import { App } from './App';
import { TASK_ITEM, TaskItem } from './TaskItem';

const schema = `${__dirname}/../schema.graphql`;
const queryMock = new QueryMock({ schema });
queryMock.attach('/graphql');

it('lists the tasks', async () => {
  queryMock.mockQuery({ name: 'Tasks', data: { tasks: [{ title: 'Buy tea', done: true }, {}] } });
  render(<App />);

  expect((await screen.findByLabelText('Buy tea')).checked).toBe(true);
  expect(screen.getAllByRole('listitem')).toHaveLength(2);
});

it('shows that it is loading', async () => {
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

it.each([
  ['a GraphQL error', { data: null, graphqlErrors: [{ message: 'Not allowed' }] }],
  ['an HTTP status', { status: 500 }],
  ['a broken connection', { networkError: true }],
])('reports %s', async (_, failure) => {
  queryMock.mockQuery({ name: 'Tasks', ...failure });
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

it('pages through the archive', async () => {
  const archive = mockConnection({ total: 12, node: (index) => ({ title: `Task ${index + 1}` }) });
  queryMock.mockQuery({ name: 'Archive', data: { archive } });
  render(<App page="archive" />);

  await screen.findByText('Task 10');
  expect(screen.queryByText('Task 11')).toBeNull();

  fireEvent.click(screen.getByText('More'));
  await screen.findByText('Task 12');
  expect(screen.queryByText('More')).toBeNull();
});

it('shows each task as it is added', async () => {
  const added = queryMock.mockSubscription({ name: 'TaskAdded' });
  render(<App page="activity" />);

  added.next({ taskAdded: { title: 'Buy tea' } });
  await screen.findByText('New: Buy tea');
  added.next({ taskAdded: { title: 'Boil water' } });
  await screen.findByText('New: Boil water');
});

it('ticks a task that is done', () => {
  const { data } = fakeSchema(schema).execute(TASK_ITEM, { data: { done: true } });
  render(<TaskItem task={data} />);

  expect(screen.getByLabelText(data.title).checked).toBe(true);
});
