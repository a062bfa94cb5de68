import { gql } from '@apollo/client';

export const TASK_ITEM = gql`
  fragment TaskItem on Task {
    id
    title
    done
  }
`;

export function TaskItem({ task: { title, done }, onToggle, onDelete }) {
  return (
    <li>
      <label>
        <input type="checkbox" checked={done} onChange={() => onToggle(!done)} />
        {title}
      </label>
      <button aria-label={`Delete ${title}`} onClick={onDelete}>
        ×
      </button>
    </li>
  );
}
