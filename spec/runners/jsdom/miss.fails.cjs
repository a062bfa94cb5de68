// Each test fails, and its miss must be printed once.
const { QueryMock } = require('querymock');

new QueryMock().attach('/graphql');
const url = (name) => `/graphql?query=query ${name} { a }`;

it('thrown', () => fetch(url('Thrown')));
it('swallowed', () => fetch(url('Swallowed')).catch(() => {}));
it('by XHR', () => require('axios').get(url('ByXhr')));
