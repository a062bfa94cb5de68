// Only the test that says so fails.
import { screen } from '@testing-library/react';
import { QueryMock } from 'querymock';
import { setQueryMock } from 'querymock/apollo';
import { gql } from 'querymock/schema';
import { admin, book, renderWithMocks } from './render.mjs';

const queryMock = new QueryMock();
setQueryMock(queryMock);
queryMock.attach();

it('fails for its miss', async () => {
  renderWithMocks([book()]);
  await screen.findByText('Emma');
});

it('has a clean page, and the forgotten query from the QueryMock', async () => {
  expect(document.body.textContent).toBe('');
  queryMock.mockQuery({ query: gql('query IsAdmin { isAdmin }'), data: { isAdmin: true } });
  renderWithMocks([book()]);
  await screen.findByText('Emma');
  expect(queryMock.calls().map((call) => call.operationName)).toEqual(['Book', 'IsAdmin']);
});

it('has moved to mockQuery', async () => {
  queryMock.mockQuery({ name: 'Book', data: book().result.data });
  renderWithMocks([admin]);
  screen.getByText('Loading');
  await screen.findByText('Emma');
});
