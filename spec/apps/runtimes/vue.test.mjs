import urql, { cacheExchange, fetchExchange, useQuery } from '@urql/vue';
import { mount } from '@vue/test-utils';
import { QueryMock } from 'querymock';
import { afterEach, beforeEach, expect, it } from 'vitest';

const url = 'http://127.0.0.1:4010/graphql';
const Profile = {
  setup: () => useQuery({ query: 'query User { user { id name } }' }),
  template: `<p>{{ error ? 'Failed' : (data?.user.name ?? 'Loading') }}</p>`,
};

const mountProfile = () =>
  mount(Profile, {
    global: { plugins: [[urql, { url, exchanges: [cacheExchange, fetchExchange] }]] },
  });

const queryMock = new QueryMock({ schema: 'schema.graphql' });
queryMock.attach(url, { beforeEach, afterEach });

it('swallows a miss', async () => {
  const profile = mountProfile();
  await expect.poll(() => profile.text()).toBe('Failed');
});

it('loads the user', async () => {
  const data = { user: { name: 'Ada' } };
  const release = queryMock.mockQueryWithControlledResolution({ name: 'User', data });
  const profile = mountProfile();
  await release.waitForCall();
  expect(profile.text()).toBe('Loading');
  release();
  await expect.poll(() => profile.text()).toBe('Ada');
});
