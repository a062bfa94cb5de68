import { gql } from '@apollo/client';
import { useMutation, useQuery } from '@apollo/client/react';
import { TASK_ITEM, TaskItem } from './TaskItem';

const TASKS = gql`
  query Tasks {
    tasks {
      ...TaskItem
    }
  }
  ${TASK_ITEM}
`;
const CREATE = gql`
  mutation CreateTask($title: String!) {
    createTask(input: { title: $title }) {
      id
    }
  }
`;
const UPDATE = gql`
  mutation UpdateTask($id: ID!, $done: Boolean!) {
    updateTask(input: { id: $id, done: $done }) {
      id
      done
    }
  }
`;
const DELETE = gql`
  mutation DeleteTask($id: ID!) {
    deleteTask(id: $id)
  }
`;

export function Tasks() {
  const { data, error } = useQuery(TASKS);
  const [create] = useMutation(CREATE, { refetchQueries: [TASKS] });
  const [update] = useMutation(UPDATE);
  const [remove] = useMutation(DELETE, { refetchQueries: [TASKS] });

  if (error) return <p role="alert">The tasks could not be loaded.</p>;
  if (!data) return <p>Loading</p>;

  function add(event) {
    event.preventDefault();
    create({ variables: { title: new FormData(event.target).get('title') } });
    event.target.reset();
  }

  return (
    <>
      <ul>
        {data.tasks.map((task) => (
          <TaskItem
            key={task.id}
            task={task}
            onToggle={(done) => update({ variables: { id: task.id, done } })}
            onDelete={() => remove({ variables: { id: task.id } })}
          />
        ))}
      </ul>
      <form onSubmit={add}>
        <input name="title" aria-label="New task" />
        <button>Add</button>
      </form>
    </>
  );
}
