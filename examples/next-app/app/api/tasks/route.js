import { loadTasks } from '../../graphql';

export const GET = async () => Response.json(await loadTasks());
