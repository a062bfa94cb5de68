import { expect } from 'chai';
import { parse } from 'graphql';
import { QueryMock } from 'querymock';
import { apollos } from '../support/apollo.mjs';
import { rejection, thrownBy } from '../support/helpers.mjs';
import { later, printed } from '../support/hooks.mjs';

const schema = `interface Perk { label: String! }
  type Home implements Perk { id: ID, label: String!, rooms: Int, owner: User }
  type Car implements Perk { label: String!, seats: Int, owner: User }
  type User { id: ID, name: String, boss: User }
  union Thing = Home | Car
  type Query { perks: [Perk!]!, things: [Thing!]!, me: User }
  type Mutation { grant: Perk }`;
const LABEL = 'fragment Label on Perk { label }';
const home = { __typename: 'Home', label: 'Flat' };

for (const [version, apollo] of Object.entries(apollos)) {
  const { ours, ApolloClient, InMemoryCache } = apollo;

  function start(mocks, cacheOptions, linkArguments = apollo.linkArguments()) {
    apollo.setLogVerbosity('error');
    later(() => apollo.setLogVerbosity('log'));
    const link = new ours.MockLink(mocks, ...linkArguments);
    const client = new ApolloClient({ link, cache: new InMemoryCache(cacheOptions) });
    later(() => client.stop());
    return client;
  }
  const mock = (query, data, variables) => ({
    request: { query, variables },
    result: { data },
    delay: 0,
  });
  function tied(options) {
    const queryMock = new QueryMock(options);
    ours.setQueryMock(queryMock);
    later(() => (ours.setQueryMock(undefined), queryMock.cleanup()));
    return queryMock;
  }

  describe(`With Apollo ${version}, a cache without possibleTypes`, () => {
    async function ask(text, data, cacheOptions, options) {
      const query = parse(text);
      return (await start([mock(query, data)], cacheOptions).query({ query, ...options })).data;
    }
    const PERKS = `query Perks { perks { ...Label } } ${LABEL}`;

    it("loses the fields of an interface's fragment, and the warning has the entry that keeps them", async () => {
      const perks = [home, { __typename: 'Car', label: 'Van' }];
      expect((await ask(PERKS, { perks })).perks[0]).to.not.have.property('label');
      expect(printed).to.have.length(1);
      const warning = printed.pop();
      expect(warning).to.match(/reply to "Perks" \(spec.apollo.fragments.spec.mjs:\d+\)/);
      expect(warning).to.include('drops label').and.include('on Perk applies to Home and Car');

      const options = new Function(`return ${/InMemoryCache\((.*?)\)/.exec(warning)[1]}`)();
      expect((await ask(PERKS, { perks }, options)).perks).to.deep.equal(perks);
      expect(printed).to.deep.equal([]);
    });

    const owner = { __typename: 'User', id: '1', name: 'Ada' };
    for (const [what, text, data, entry] of [
      [
        "a union's fragment",
        'query Q { things { ...Any } } fragment Any on Thing { ... on Home { label } }',
        { things: [home] },
        'Thing: ["Home"]',
      ],
      [
        'a fragment beside one on the type itself',
        'query Q { perks { ... on Perk { label } ... on Home { rooms } } }',
        { perks: [{ ...home, rooms: 1 }] },
        'Perk: ["Home"]',
      ],
      [
        'a fragment that adds to an object below',
        'query Q { me { boss { id } ... on Node { boss { name } } } }',
        { me: { __typename: 'User', boss: owner } },
        'Node: ["User"]',
      ],
    ]) {
      it(`is warned of for ${what}`, async () => {
        await ask(text, data);
        expect(printed).to.have.length(1);
        expect(printed[0]).to.include(`possibleTypes: { ${entry} }`);
      });
    }

    for (const [when, text, data, cacheOptions, options] of [
      ['the reply is not cached', PERKS, { perks: [home] }, {}, { fetchPolicy: 'no-cache' }],
      [
        'a pattern covers the type',
        PERKS,
        { perks: [home] },
        { possibleTypes: { Perk: ['Ho.*'] } },
      ],
      [
        'the fields are selected outside too',
        `query Q { perks { label ...Label } } ${LABEL}`,
        { perks: [home] },
      ],
      [
        'the fragment is on the type itself',
        'query Q { perks { ... on Home { label } } }',
        { perks: [home] },
      ],
      [
        'the fragment is for a sibling',
        'query Q { perks { label ... on Car { label seats } } }',
        { perks: [home] },
      ],
      [
        'a sibling in the reply shows that the fragment is on an object type',
        'query Q { perks { ... on Car { label } } }',
        { perks: [home, { __typename: 'Car', label: 'Van' }] },
      ],
      [
        'the fragment is skipped',
        `query Q { perks { ...Label @skip(if: true) } } ${LABEL}`,
        { perks: [home] },
      ],
    ]) {
      it(`is not warned of where ${when}`, async () => {
        await ask(text, data, cacheOptions, options);
        expect(printed).to.deep.equal([]);
      });
    }

    it('is warned of for a mutation, and for a type that the entry lacks', async () => {
      const mutation = parse(`mutation Grant { grant { ...Label } } ${LABEL}`);
      const client = start([mock(mutation, { grant: home })], { possibleTypes: { Perk: ['Car'] } });
      await client.mutate({ mutation });
      expect(printed.join()).to.include('applies to Home');
    });

    it("is warned of for a QueryMock's reply, with all the types of its schema", async () => {
      const queryMock = tied({ schema });
      queryMock.mockQuery({ name: 'Perks', data: { perks: [home] } });
      await start([]).query({ query: parse(PERKS) });
      expect(queryMock.warnings()).to.have.length(1);
      expect(queryMock.warnings()[0].message).to.include('{ Perk: ["Home", "Car"] }');
    });

    it('is not warned of where the schema shows a sibling, or the check is off', async () => {
      tied({ schema });
      await ask('query Q { perks { ... on Car { label } } }', { perks: [home] });
      tied({ checkFixtures: 'off' });
      await ask(PERKS, { perks: [home] });
      expect(printed).to.deep.equal([]);
    });

    it("leaves a test's spy on the cache in place", async () => {
      const query = parse(PERKS);
      const client = start([mock(query, { perks: [home] })]);
      const spy = (client.cache.write = client.cache.write.bind(client.cache));
      await client.query({ query });
      expect(client.cache.write).to.equal(spy);
      expect(printed).to.have.length(1);
    });
  });

  describe(`With Apollo ${version}, a miss of a document that selects the same`, () => {
    const [A, B] = ['fragment A on User { id }', 'fragment B on User { name }'];
    const ME = 'query Me { me { ...A ...B } }';
    async function explanation(mocked, sent, linkArguments) {
      const client = start([mock(parse(mocked), { me: null })], {}, linkArguments);
      await rejection(client.query({ query: parse(sent) }));
      expect(printed.join()).to.include('the document differs').and.not.include('Date');
      return printed.join();
    }

    it('names the order of its fragments', async () => {
      expect(await explanation(ME + A + B, ME + B + A)).to.include(
        "the order of its definitions differs (Me, A, B, against the request's Me, B, A)",
      );
    });

    it('names the order where the operation has moved', async () => {
      expect(await explanation(A + B + ME, ME + A + B)).to.include('the order of its definitions');
    });

    it('names a fragment that is defined twice', async () => {
      expect(await explanation(ME + A + B + A, ME + A + B)).to.include('its definitions differ');
    });

    it('names the place of __typename', async () => {
      const text = await explanation('query Me { me { __typename id } }', 'query Me { me { id } }');
      expect(text).to.include('only in where it has __typename');
    });

    if (version === '3') {
      it('names the __typename that the cache adds, and the link does not', async () => {
        const text = 'query Bare { me { id } }';
        expect(await explanation(text, text, [false])).to.include('where it has __typename');
      });
    }
  });

  describe(`With Apollo ${version}, the limits of a tied QueryMock`, () => {
    const query = parse('query Me($a: JSON) { me(a: $a) { boss { boss { id } } } }');
    const send = (variables) =>
      start([mock(query, { me: null }, variables)]).query({ query, variables });

    for (const [limits, variables, limit] of [
      [{ depth: 3 }, {}, 'limits.depth'],
      [{ depth: 4 }, { a: [[[[[1]]]]] }, 'limits.depth'],
      [{ bodyBytes: 500 }, { a: 'x'.repeat(500) }, 'limits.bodyBytes'],
    ]) {
      it(`refuse what is past ${JSON.stringify(limits)}`, async () => {
        const queryMock = tied({ limits });
        expect((await rejection(send(variables))).message).to.include(limit);
        expect(thrownBy(() => queryMock.verify()).message).to.include(limit);
      });
    }

    it('let through what is within them', async () => {
      const queryMock = tied({ limits: { depth: 4, bodyBytes: 500 } });
      expect((await send({ a: 1 })).data).to.deep.equal({ me: null });
      queryMock.verify();
    });
  });
}
