import { expect } from 'chai';
import { createClient } from 'graphql-sse';
import { outlasts, rejection, until } from '../support/helpers.mjs';
import { later } from '../support/hooks.mjs';
import { library } from '../support/library.mjs';
import { overEachTransport } from '../support/transports.mjs';

const query = 'subscription Added { bookAdded { id title } }';
const HOSTILE = '\r\n--graphql--\r\n\r\n\n\nevent: complete\ndata:\n\n\u2028';

const partsOf = (text) =>
  text
    .split('\r\n--graphql')
    .slice(1, -1)
    .map((part) => JSON.parse(part.slice(part.indexOf('\r\n\r\n'))));

overEachTransport('Subscriptions', (start) => {
  async function subscribed(options) {
    const client = await start(options);
    const sse = createClient({ url: client.url, fetchFn: client.fetch, retryAttempts: 0 });
    later(() => sse.dispose());
    const collect = async () => {
      const results = [];
      for await (const result of sse.iterate({ query })) results.push(result);
      return results;
    };
    return { ...client, sse, collect, added: client.queryMock.mockSubscription({ name: 'Added' }) };
  }

  it('holds events for the first subscriber, and keeps framing whatever the data', async () => {
    const { added, collect } = await subscribed();
    added.next({ title: HOSTILE });
    const results = collect();
    await added.waitForCall();
    expect(added.subscriberCount).to.equal(1);
    added.next({ title: 'Second' });
    added.complete();
    expect(await results).to.deep.equal([
      { data: { title: HOSTILE } },
      { data: { title: 'Second' } },
    ]);
    expect([added.subscriberCount, added.response()]).to.deep.equal([
      0,
      { data: { title: 'Second' } },
    ]);
  });

  it('sends to every subscriber, and ends with errors', async () => {
    const { added, collect, queryMock } = await subscribed();
    const results = Promise.all([collect(), collect()]);
    await added.waitForCall({ count: 2 });
    await queryMock.settled();
    added.error([new Error('Closed')]);
    expect(await results).to.deep.equal(Array(2).fill([{ errors: [{ message: 'Closed' }] }]));
  });

  it('speaks multipart too', async () => {
    const { added, post } = await subscribed();
    added.next({ title: HOSTILE });
    added.complete();
    const reply = await post(
      { query },
      { accept: 'multipart/mixed;subscriptionSpec="1.0", application/json' },
    );
    expect(partsOf(await reply.text())).to.deep.equal([{ payload: { data: { title: HOSTILE } } }]);
  });

  it('forgets a client that unsubscribes, early or late', async () => {
    const { added, sse } = await subscribed();
    const received = [];
    const sink = { next: (result) => received.push(result), error() {}, complete() {} };
    const leaveLate = sse.subscribe({ query }, sink);
    added.next({ n: 1 });
    await until(() => received.length === 1);
    const leaveEarly = sse.subscribe({ query }, sink);
    await added.waitForCall({ count: 2 });
    leaveEarly();
    leaveLate();
    await until(() => added.subscriberCount === 0);
    added.next({ n: 2 });
    expect(received).to.deep.equal([{ data: { n: 1 } }]);
  });

  it('completes open streams at a reset', async () => {
    const { added, collect, queryMock } = await subscribed();
    const results = collect();
    await added.waitForCall();
    queryMock.reset();
    expect([await results, added.subscriberCount]).to.deep.equal([[], 0]);
  });

  it('fills events from the schema, in order, each with its own values', async () => {
    const { added, collect, queryMock } = await subscribed({ schema: library });
    added.next({
      bookAdded: { title: () => new Promise((resolve) => setTimeout(resolve, 10, 'Slow')) },
    });
    added.next({});
    added.next({ bookAdded: { titel: 'Stale' } });
    const [first, second, third] = await collect();
    expect(first.data.bookAdded.title).to.equal('Slow');
    expect(second.data.bookAdded.id).not.to.equal(first.data.bookAdded.id);
    expect(third.errors[0].message).to.include('data.bookAdded.titel');
    expect(() => queryMock.verify()).to.throw('data.bookAdded.titel');
  });

  it('lets mockQuery answer with one event', async () => {
    const { queryMock, collect } = await subscribed();
    queryMock.mockQuery({ name: 'Added', data: { n: 1 } });
    expect(await collect()).to.deep.equal([{ data: { n: 1 } }]);
  });

  it('refuses a client that takes no stream, and suggests mockSubscription on a miss', async () => {
    const { post, queryMock, failure } = await subscribed();
    expect((await post({ query })).status).to.equal(406);
    expect(() => queryMock.verify()).to.throw('accept: text/event-stream');
    expect(await failure('subscription Other { a }')).to.match(
      /mockSubscription\(\{ name: "Other" \}\).next\(\{ a: "a" \}\)/,
    );
  });
});

overEachTransport('@defer and @stream', (start) => {
  const query = `query Q($later: Boolean = true) {
    book { id ...More @defer(label: "more", if: $later) }
    books @stream(initialCount: 1) { title }
  }
  fragment More on Book { isbn author { id ... @defer { name } } }`;
  const data = {
    book: { id: '1', isbn: new Error('Lost'), author: { id: '2', name: HOSTILE } },
    books: [{ title: 'A' }, { title: 'B' }],
  };
  const first = { book: { id: '1' }, books: [{ title: 'A' }] };
  const more = {
    data: { isbn: null, author: { id: '2' } },
    errors: [{ message: 'Lost', path: ['book', 'isbn'] }],
  };

  async function parts(accept, variables, options) {
    const { queryMock, post } = await start(options);
    queryMock.mockQuery({ name: 'Q', data });
    return partsOf(await (await post({ query, variables }, { accept })).text());
  }

  it('cuts data in the 20220824 format', async () => {
    expect(await parts('multipart/mixed;deferSpec=20220824, application/json')).to.deep.equal([
      { data: first, hasNext: true },
      { incremental: [{ ...more, path: ['book'], label: 'more' }], hasNext: true },
      { incremental: [{ items: [{ title: 'B' }], path: ['books', 1] }], hasNext: true },
      { incremental: [{ data: { name: HOSTILE }, path: ['book', 'author'] }], hasNext: false },
    ]);
  });

  it('cuts data in the v0.2 format', async () => {
    const done = (id) => [{ id }];
    expect(await parts('multipart/mixed;incrementalSpec=v0.2')).to.deep.equal([
      {
        data: first,
        pending: [
          { id: '0', path: ['book'], label: 'more' },
          { id: '1', path: ['books'] },
        ],
        hasNext: true,
      },
      {
        pending: [{ id: '2', path: ['book', 'author'] }],
        incremental: [{ id: '0', ...more }],
        completed: done('0'),
        hasNext: true,
      },
      { incremental: [{ id: '1', items: [{ title: 'B' }] }], completed: done('1'), hasNext: true },
      { incremental: [{ id: '2', data: { name: HOSTILE } }], completed: done('2'), hasNext: false },
    ]);
  });

  it('follows "if", with a schema that does or does not declare the directives', async () => {
    const declared =
      'directive @defer(if: Boolean, label: String) on FRAGMENT_SPREAD | INLINE_FRAGMENT';
    for (const schema of [library, [library, declared]]) {
      const [initial, ...rest] = await parts('multipart/mixed', { later: false }, { schema });
      expect(initial.data.book).to.deep.equal({ id: '1', ...more.data });
      expect(rest).to.have.length(2);
    }
  });

  it('defers a fragment only for the objects of its type', async () => {
    const { queryMock, post } = await start({ schema: library });
    queryMock.mockQuery({
      name: 'Q',
      data: { search: [{ __typename: 'Movie' }, { __typename: 'Book' }] },
    });
    const query =
      'query Q { search { __typename ... on Node { id } ... on Book @defer { id title } } }';
    const [, ...later] = partsOf(
      await (await post({ query }, { accept: 'multipart/mixed' })).text(),
    );
    expect(later.map(({ incremental }) => incremental[0].path)).to.deep.equal([['search', 1]]);
  });

  it('sends one reply to a client that accepts no parts', async () => {
    const { queryMock, ask } = await start();
    queryMock.mockQuery({ name: 'Q', data });
    expect((await ask(query)).data.books).to.have.length(2);
  });

  it('sends a part for each releaseNext(), and breaks off on reject()', async () => {
    const { queryMock, post, ask } = await start();
    const held = queryMock.mockQueryWithControlledResolution({ name: 'Q', data });
    held.releaseNext();
    const reader = (await post({ query }, { accept: 'multipart/mixed' })).body.getReader();
    let text = '';
    const read = async () => (text += Buffer.from((await reader.read()).value));
    while (partsOf(text).length < 1) await read();
    const second = read();
    queryMock.mockQuery({ name: 'Other', data: { a: 2 } });
    expect(await outlasts(second, ask('query Other { a }'))).to.equal(true);
    held.releaseNext();
    expect(partsOf(await second)).to.have.length(2);
    held.reject();
    expect(await rejection(read())).to.be.an('error');
  });
});
