const hooks = { beforeEach, afterEach };
require('./mistakes.cjs').define({ querymock: require('querymock'), it, hooks });
