require('../jsdom/xhr.cjs')(require('querymock').QueryMock, jest);
