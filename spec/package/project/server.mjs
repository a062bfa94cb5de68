// An app that renders on its server, in a child process that starts outside the project.
import { fork } from 'node:child_process';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';

async function render(_, response) {
  const reply = await fetch(process.env.API, {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify({ query: 'query Tasks { tasks { title } }' }),
  });
  const { data } = await reply.json();
  response.setHeader('content-type', 'text/html');
  response.end(data.tasks.map(({ title }) => `<li>${title}</li>`).join(''));
}

if (!process.send) fork(import.meta.filename, { cwd: tmpdir() });
else {
  createServer((request, response) =>
    request.url === '/tasks' ? render(request, response) : response.end(),
  ).listen(process.env.PORT, '127.0.0.1');
}
