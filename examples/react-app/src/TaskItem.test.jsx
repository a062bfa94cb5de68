import { render, screen } from '@testing-library/react';
import { fakeSchema } from 'querymock/schema';
import { TASK_ITEM, TaskItem } from './TaskItem';

const fake = fakeSchema(`${__dirname}/../schema.graphql`);

it('ticks a task that is done', () => {
  const { data } = fake.execute(TASK_ITEM, { data: { done: true } });
  render(<TaskItem task={data} />);

  expect(screen.getByLabelText(data.title).checked).toBe(true);
});
