// Real clients, for the specs to drive in a page. It knows nothing of querymock.
import { ApolloClient, ApolloLink, gql, HttpLink, InMemoryCache } from '@apollo/client';
import { Defer20220824Handler } from '@apollo/client/incremental';
import { GraphQLWsLink } from '@apollo/client/link/subscriptions';
import axios from 'axios';
import { createClient as createSseClient } from 'graphql-sse';
import { createClient } from 'graphql-ws';
import { SubscriptionClient } from 'subscriptions-transport-ws';

const twinOf = (url) => new URL(url, location.href).href.replace('http', 'ws');
const wsClient = (url) => createClient({ url: twinOf(url), retryWait: async () => {} });

export function apollo(uri) {
  const isSubscription = ({ operationType }) => operationType === 'subscription';
  return new ApolloClient({
    link: ApolloLink.split(isSubscription, new GraphQLWsLink(wsClient(uri)), new HttpLink({ uri })),
    cache: new InMemoryCache(),
    incrementalHandler: new Defer20220824Handler(),
  });
}

const subscribers = {
  'graphql-ws': (url, query, sink) => wsClient(url).subscribe({ query }, sink),
  'subscriptions-transport-ws'(url, query, sink) {
    const options = { reconnect: true, connectionParams: { authorization: 'a' } };
    const client = new SubscriptionClient(twinOf(url), options);
    client.backoff.ms = 1;
    client.request({ query }).subscribe(sink);
  },
  'graphql-sse': (url, query, sink) => createSseClient({ url }).subscribe({ query }, sink),
  multipart: (uri, query, sink) =>
    new ApolloClient({ link: new HttpLink({ uri }), cache: new InMemoryCache() })
      .subscribe({ query: gql(query) })
      .subscribe(sink),
};

/** Gives the list that what the client hears is added to. */
export function subscribe(client, url, query) {
  const seen = [];
  subscribers[client](url, query, {
    next: ({ data }) => seen.push(data),
    error: (errors) => seen.push([errors].flat()[0].message),
    complete: () => seen.push('complete'),
  });
  return seen;
}

export const post = (url, query, { headers, ...init } = {}) =>
  fetch(url, {
    method: 'POST',
    headers: { 'content-type': 'application/json', ...headers },
    body: JSON.stringify({ query }),
    ...init,
  });

/** Resolves to the result, or to the name of the error. */
export const ask = (...args) =>
  post(...args).then(
    (reply) => reply.json(),
    (error) => error.name,
  );

export function uploadOf(file) {
  const form = new FormData();
  const query = 'mutation Up($file: Upload) { up(file: $file) }';
  form.set('operations', JSON.stringify({ query, variables: { file: null } }));
  form.set('map', '{"0":["variables.file"]}');
  form.set('0', file);
  return form;
}

export async function until(condition) {
  for (let tries = 0; !condition(); tries++) {
    if (tries > 500) throw new Error(`Never became true: ${condition}`);
    await new Promise((resolve) => setTimeout(resolve, 10));
  }
}

export { axios, gql };
