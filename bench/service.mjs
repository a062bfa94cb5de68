// A service to record from, which tells its parent its URL.
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';
import { dataFor } from './measure.mjs';

const server = createServer(async (request, reply) => {
  const { variables } = await json(request);
  reply
    .setHeader('content-type', 'application/json')
    .end(JSON.stringify({ data: dataFor(variables.id) }));
});
server.listen(0, '127.0.0.1', () =>
  process.send(`http://127.0.0.1:${server.address().port}/graphql`),
);
process.on('disconnect', () => process.exit());
