require('./cases.cjs')(
  require('querymock'),
  require('node:test'),
  (body) => (_, done) => body(done),
);
