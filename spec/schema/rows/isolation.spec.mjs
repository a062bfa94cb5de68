import { expect } from 'chai';
import { fakeSchema, fakeSchemaFromData, QueryMock } from 'querymock';
import { ENDPOINT, jsonPost } from '../../support/helpers.mjs';

const sdl = `type Post { id: ID!, title: String! } type Query { allPosts: [Post!]! }
  type Mutation { createPost(title: String!): Post }`;
const start = [{ id: '1', title: 'Start' }];
const mocks = { 'Post.title': ({ title }, _, { db }) => `${title}/${Object.values(db)[0].length}` };

for (const [name, make] of [
  ['rows', () => fakeSchema(sdl, { rows: { Post: start }, mocks })],
  ['fakeSchemaFromData', () => fakeSchemaFromData({ posts: start }, { mocks })],
]) {
  describe(`An isolated test, with ${name},`, () => {
    let fake, queryMock;
    const ask = async (query) =>
      (await (await queryMock.fetch(ENDPOINT, jsonPost({ query }))).json()).data;
    const create = async (title) =>
      (await ask(`mutation { createPost(title: "${title}") { id } }`)).createPost.id;
    const served = async () =>
      (await ask('{ allPosts { title } }')).allPosts.map(({ title }) => title);
    const held = () => Object.values(fake.db)[0].map(({ title }) => title);
    beforeEach(() => {
      fake = make();
      queryMock = new QueryMock({ schema: fake, autoMock: true });
    });

    it('has its own copy of the rows as they stood, and its own new ids', async () => {
      await create('Outer');
      const test = queryMock.isolate(async (title) => [
        await create(title),
        await served(),
        held(),
      ]);
      expect(await Promise.all([test('A'), test('B')])).to.deep.equal(
        ['A', 'B'].map((it) => ['3', ['Start/3', 'Outer/3', `${it}/3`], ['Start', 'Outer', it]]),
      );
      expect(held()).to.deep.equal(['Start', 'Outer']);
    });

    it('resets only its copy, which a nested one starts from', async () => {
      await create('Outer');
      const nested = new QueryMock().isolate(() => [held(), fake.reset(), held()]);
      const [[before, , after], own] = await queryMock.isolate(async () => {
        Object.values(fake.db)[0][0].title = 'Changed';
        return [await nested(), held()];
      })();
      expect([before, after, own, held()]).to.deep.equal([
        ['Changed', 'Outer'],
        ['Start'],
        ['Changed', 'Outer'],
        ['Start', 'Outer'],
      ]);
    });
  });
}
