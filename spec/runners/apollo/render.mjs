// For Apollo 3, the spec takes "/react" off the first import.
import { MockedProvider } from '@apollo/client/testing/react';
import { render } from '@testing-library/react';
import { createElement as h } from 'react';
import { ADMIN, Book, BOOK } from './app.mjs';

export const runner = globalThis.vi ?? jest;

export const book = (rest) => ({
  request: { query: BOOK },
  result: { data: { book: { __typename: 'Book', title: 'Emma', author: 'Austen', year: 1815 } } },
  ...rest,
});
export const admin = { request: { query: ADMIN }, result: { data: { isAdmin: false } } };

export const renderWithMocks = (mocks) => render(h(MockedProvider, { mocks }, h(Book)));
