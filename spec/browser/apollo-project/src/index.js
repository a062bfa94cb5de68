import { gql } from '@apollo/client';
import { useQuery } from '@apollo/client/react';
import { MockedProvider, MockSubscriptionLink } from '@apollo/client/testing';
import { QueryMock } from 'querymock/browser';
import { setQueryMock } from 'querymock/apollo';
import { createElement as h } from 'react';
import { createRoot } from 'react-dom/client';

const queryMock = new QueryMock({ onMiss: 'warn' });
setQueryMock(queryMock);
queryMock.mockQuery({ name: 'B', data: { value: 'QueryMock' } });

const queries = ['A', 'B', 'C'].map((name) => gql(`query ${name} { value }`));
const mocks = [{ request: { query: queries[0] }, result: { data: { value: 'array' } } }];

function Value({ query }) {
  const { data, error } = useQuery(query, { fetchPolicy: 'no-cache' });
  return data || error ? h('p', null, data?.value ?? error.message.slice(0, 14)) : null;
}

const values = queries.map((query, key) => h(Value, { query, key }));
const root = createRoot(document.body.appendChild(document.createElement('div')));
root.render(h(MockedProvider, { mocks }, h('main', null, values)));

window.outcome = () => ({
  warnings: queryMock.warnings().map(({ message }) => message.split('\n')[0]),
  other: typeof MockSubscriptionLink,
});
