describe('suite', () => require('./cases.cjs')({ querymock: require('querymock'), it }));
