// No client and no component, since Babel would take minutes over their packages.
/* global expect */
import { QueryMock } from 'querymock';

const url = 'http://127.0.0.1:4010/graphql';
const ask = async () => (await fetch(`${url}?query=query User { user { name } }`)).json();

const queryMock = new QueryMock();
queryMock.attach(url);

it('swallows a miss', () => ask().catch(() => {}));

it('loads the user', async () => {
  const user = queryMock.mockQuery({ name: 'User', data: { user: { name: 'Ada' } } });
  expect(await ask()).toEqual({ data: { user: { name: 'Ada' } } });
  user.assertCalled(1);
});
