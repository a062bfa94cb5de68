import { fakeSchema, fakeSchemaFromData, QueryMock } from 'querymock';

const fake = fakeSchema(['schema.graphql', new URL('file:///more.graphql')], {
  rows: { User: [{ id: '1', name: 'Ada' }], Post: [] },
  nulls: 0.5,
  mocks: {
    '*.currencyCode': 'EUR',
    'Mutation.publish': (_, { id }, { db }) => db.Post.find((post) => post.id === id),
  },
});
fake.db.Post.push({ title: 'Any field' });
fake.extend({ seed: 1 }).db.User[0].name = 'Grace';
// @ts-expect-error It has no such rows.
fake.db.Comment = [];
// @ts-expect-error It has no rows at all.
export const none: unknown = fakeSchema('schema.graphql').db;
fakeSchema('schema.graphql')
  .extend({ rows: { Post: [] } })
  .db.Post.pop();
// @ts-expect-error Not a choice.
fakeSchema('schema.graphql', { nulls: 'sometimes' });

new QueryMock({ schema: new URL('file:///schema.graphql') });
new QueryMock({ schema: fake, autoMock: true });

const data = fakeSchemaFromData(
  { users: [{ _id: 'a' }], posts: [{ id: 1, by: 'a' }], profile: { name: 'Ada' } },
  { relations: { 'posts.by': 'users' } },
);
data.db.profile.name.toUpperCase();
