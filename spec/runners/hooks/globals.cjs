require('./cases.cjs')(require('querymock'), globalThis, (body) => body);
