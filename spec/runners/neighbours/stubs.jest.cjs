require('./stubs.cjs')(require('querymock').QueryMock, jest);
