// Jest runs no hooks around a concurrent test.
require('../suites/concurrent.cjs')({
  querymock: require('querymock'),
  concurrently: it.concurrent,
});
