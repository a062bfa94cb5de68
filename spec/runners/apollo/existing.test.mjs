// Written for Apollo's own MockedProvider, on which it passes too.
import { MockSubscriptionLink } from '@apollo/client/testing';
import { act, screen } from '@testing-library/react';
import { admin, book, renderWithMocks, runner } from './render.mjs';

afterEach(() => {
  runner.useRealTimers();
  runner.restoreAllMocks();
});

it('forgets a query that it does not care about', async () => {
  renderWithMocks([book()]);
  await screen.findByText('Emma');
});

it("shows Apollo's error for a miss", async () => {
  runner.spyOn(console, 'warn').mockImplementation(() => {});
  renderWithMocks([admin]);
  await screen.findByText(/^No more mocked responses for the query/);
});

it('leaves a fetch stub behind', async () => {
  globalThis.fetch = runner.fn();
  renderWithMocks([book(), admin]);
  await screen.findByText('Emma');
  expect(fetch).not.toHaveBeenCalled();
});

it('is still loading after the microtasks', async () => {
  renderWithMocks([book(), admin]);
  for (let turn = 0; turn < 50; turn++) await undefined;
  screen.getByText('Loading');
  await screen.findByText('Emma');
});

it('follows a fake clock', async () => {
  runner.useFakeTimers();
  renderWithMocks([book({ delay: 5000 }), admin]);
  const pass = (time) => act(async () => void runner.advanceTimersByTime(time));
  for (const time of [0, 4990]) await pass(time);
  screen.getByText('Loading');
  for (const time of [10, 1]) await pass(time);
  screen.getByText('Emma');
});

it('has an empty result', async () => {
  runner.spyOn(console, 'error').mockImplementation(() => {});
  renderWithMocks([book({ result: {} }), admin]);
  await screen.findByText('Nothing');
});

it('lacks fields while Math.random is mocked', async () => {
  const random = runner.spyOn(Math, 'random').mockReturnValue(1);
  renderWithMocks([book({ result: { data: { book: { title: 'Thin' } } } }), admin]);
  await screen.findByText('Thin');
  expect(random.mock.calls.length).toBeLessThan(50);
});

it('renders after an await', async () => {
  const mocks = [book({ result: { data: { book: { title: 'Late', year: 1 } } } }), admin];
  setTimeout(renderWithMocks, 0, mocks);
  await new Promise((resolve) => setTimeout(resolve));
  await screen.findByText('Late');
});

it("uses the module's other exports", () => {
  expect(new MockSubscriptionLink().simulateResult).toBeInstanceOf(Function);
});
