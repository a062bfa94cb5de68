import { QueryMock } from 'querymock/browser';
import { afterEach, beforeEach, expect, it, vi } from 'vitest';

const queryMock = new QueryMock();
queryMock.attach('/graphql', { beforeEach, afterEach });

const ask = async (query) => (await fetch(`/graphql?query=${encodeURIComponent(query)}`)).json();

it('answers', async () => {
  const user = queryMock.mockQuery({ name: 'User', data: { name: 'Ada' } });
  expect(await ask('query User { name }')).toEqual({ data: { name: 'Ada' } });
  expect(user.callCount).toBe(1);
});

it('swallows a miss', async () => {
  // This line and the next are not in what the page runs.

  queryMock.mockQuery({ name: 'User', data: { name: 'Ada' } }); // the mock
  await ask('query Usre { name }').catch(() => {});
});

it('does not await a miss', () => {
  ask('query Late { name }').catch(() => {});
});

it('starts afresh, and delays by a fake clock', async ({ onTestFinished }) => {
  expect(queryMock.history()).toEqual([]);
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  const user = queryMock.mockQuery({ name: 'User', delay: 60_000, data: { name: 'Ada' } });
  const asked = ask('query User { name }');
  await user.waitForCall();
  await vi.advanceTimersByTimeAsync(60_000);
  expect(await asked).toEqual({ data: { name: 'Ada' } });
});
