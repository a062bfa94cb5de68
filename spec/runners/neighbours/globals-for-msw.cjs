// querymock lends the rest of what msw needs in jsdom.
require('querymock');
globalThis.BroadcastChannel = class extends EventTarget {};
