export const GRAPHQL_URL = 'http://127.0.0.1:4010/graphql';

export async function graphql(query, variables) {
  const reply = await fetch(GRAPHQL_URL, {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify({ query, variables }),
    cache: 'no-store',
  });
  return (await reply.json()).data;
}

export const loadTasks = async () => (await graphql('query Tasks { tasks { id title } }'))?.tasks;
