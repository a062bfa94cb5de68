import { gql } from '@apollo/client';
import { useSubscription } from '@apollo/client/react';

const TASK_ADDED = gql`
  subscription TaskAdded {
    taskAdded {
      id
      title
    }
  }
`;

export function Activity() {
  const { data } = useSubscription(TASK_ADDED);
  return <p role="status">{data ? `New: ${data.taskAdded.title}` : 'Nothing new'}</p>;
}
