import { gql } from '@apollo/client';
import { useQuery } from '@apollo/client/react';
import { createElement as h } from 'react';

export const BOOK = gql('query Book { book { title author year } }');
export const ADMIN = gql('query IsAdmin { isAdmin }');

export function Book() {
  const { loading, error, data } = useQuery(BOOK, { fetchPolicy: 'no-cache' });
  useQuery(ADMIN);
  return h('p', null, loading ? 'Loading' : (error?.message ?? data?.book.title ?? 'Nothing'));
}
