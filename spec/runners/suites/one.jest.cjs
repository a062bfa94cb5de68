require('./cases.cjs')({ querymock: require('querymock'), it, expect, timers: jest });
