import { expect } from 'chai';
import { createClient } from 'graphql-sse';
import { fakeSchema, QueryMock } from 'querymock';
import { ENDPOINT } from '../../support/helpers.mjs';
import { later } from '../../support/hooks.mjs';

const sdl = `
  type Ticket { id: ID!, slug: String!, title: String!, comments: [Comment!]!, vote: Vote }
  type Comment { id: ID!, text: String!, ticket: Ticket! }
  type Vote { id: ID!, ticket: Ticket! }
  type CommentEvent { comment: Comment! }
  type CommentBatch { items: [Comment!]! }
  type Query { comments(ticketId: ID): [Comment!]!, ticket(id: ID!): Ticket }
  type Subscription {
    commentAdded(ticketId: ID!): Comment!
    onComment(ticketId: ID!): Comment!
    newComment(id: ID!): Comment!
    commentsAdded(ticketId: ID!): [Comment!]!
    commentEvent(ticketId: ID!): CommentEvent!
    batchReceived(ticketId: ID!): CommentBatch!
    ticketUpdated(id: ID, slug: String): Ticket!
    voteChanged(ticketId: ID!): Vote!
    comments(ticketId: ID): [Comment!]!
    ticket(id: ID!): Ticket
  }`;

const rows = {
  Ticket: ['Leak', 'Crash'].map((title, at) => ({ id: `${at + 1}`, slug: `t${at + 1}`, title })),
  Comment: [{ id: '1', text: 'Old', ticketId: '1' }],
  Vote: [{ id: 'v1', ticketId: '1' }],
};

/** The value of the field in each event. Without `events`, the subscription is left to `autoMock`. */
async function received(field, events) {
  const queryMock = new QueryMock({ schema: fakeSchema(sdl, { rows }), autoMock: true });
  if (events) {
    const mock = queryMock.mockSubscription({ name: 'Watch' });
    for (const event of events) mock.next({ it: event });
    mock.complete();
  }
  const sse = createClient({ url: ENDPOINT, fetchFn: queryMock.fetch, retryAttempts: 0 });
  later(() => sse.dispose());
  const values = [];
  for await (const { data, errors } of sse.iterate({
    query: `subscription Watch { it: ${field} }`,
  })) {
    expect(errors).to.equal(undefined);
    values.push(data.it);
  }
  return values;
}

describe("With rows, a subscription's event", () => {
  const comment = '{ id text ticket { title } }';
  for (const [field, wrap, unwrap] of [
    [`commentAdded(ticketId: ID) ${comment}`, (it) => it, (it) => it],
    [`onComment(ticketId: ID) ${comment}`, (it) => it, (it) => it],
    [`commentsAdded(ticketId: ID) ${comment}`, (it) => [it], ([it]) => it],
    [
      `commentEvent(ticketId: ID) { comment ${comment} }`,
      (it) => ({ comment: it }),
      (it) => it.comment,
    ],
  ]) {
    const name = /\w+/.exec(field)[0];
    it(`is a new object of the ticket that ${name} watches, unless the test gives an id`, async () => {
      const events = [{ text: 'a' }, { text: 'b' }, { id: '1' }].map(wrap);
      const [a, b, old] = (await received(field.replace('ID', 1), events)).map(unwrap);
      expect(new Set([a.id, b.id, '1']).size).to.equal(3);
      expect([a.text, b.text, a.ticket.title]).to.deep.equal(['a', 'b', 'Leak']);
      expect(old).to.deep.equal({ id: '1', text: 'Old', ticket: { title: 'Leak' } });
    });

    it(`is no row and no error when ${name} is not mocked`, async () => {
      for (const { id, title } of rows.Ticket) {
        const [event] = (await received(field.replace('ID', id))).map(unwrap);
        expect(event.id).to.match(/^comment_\d+$/);
        expect(event.ticket).to.deep.equal({ title });
      }
    });
  }

  it('does not take the id of what is watched, or list old rows, if its name says that it is new', async () => {
    const [a, b] = await received('newComment(id: 1) { id }', [{}, {}]);
    expect(new Set([a.id, b.id, '1']).size).to.equal(3);
    const [{ items }] = await received('batchReceived(ticketId: 1) { items { id } }');
    expect(items.map(({ id }) => id).join()).to.match(/^comment_\d+,comment_\d+$/);
  });

  for (const [field, expected] of [
    ['ticketUpdated(id: 2) { title }', { title: 'Crash' }],
    ['ticketUpdated(slug: "t2") { id }', { id: '2' }],
    ['ticketUpdated(id: 9) { id }', { id: '9' }],
    ['voteChanged(ticketId: 1) { id }', { id: 'v1' }],
    ['comments(ticketId: 1) { text }', [{ text: 'Old' }]],
    ['ticket(id: 9) { id }', null],
  ]) {
    it(`follows what ${field} names`, async () => {
      expect(await received(field)).to.deep.equal([expected]);
    });
  }
});
