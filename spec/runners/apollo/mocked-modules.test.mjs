import { screen } from '@testing-library/react';
import { admin, book, renderWithMocks } from './render.mjs';

// The spec makes these `vi.mock` for Vitest.
jest.mock('path', () => ({}));
jest.mock('fs', () => ({}));

it("mocks Node's modules", async () => {
  renderWithMocks([book(), admin]);
  await screen.findByText('Emma');
});
