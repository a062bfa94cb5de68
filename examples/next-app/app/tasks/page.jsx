import { redirect } from 'next/navigation';
import { graphql, loadTasks } from '../graphql';

async function addTask(form) {
  'use server';
  await graphql('mutation AddTask($title: String!) { addTask(title: $title) { id } }', {
    title: form.get('title'),
  });
  redirect('/tasks?added');
}

export default async function Tasks() {
  const tasks = await loadTasks();
  if (!tasks) return <p role="status">Something went wrong</p>;
  return (
    <>
      <ul>
        {tasks.map(({ id, title }) => (
          <li key={id}>{title}</li>
        ))}
      </ul>
      <form action={addTask}>
        <input name="title" aria-label="Title" />
        <button>Add</button>
      </form>
    </>
  );
}
