// In the form that comparisons.mjs describes.
export const fakeComparisons = [
  {
    title: "Fake schema, set-up on GitHub's schema",
    rounds: 3,
    sides: {
      'fakeSchema, extend and reset': ['fake-schema', 'ourSetUp'],
      addMocksToSchema: ['fake-schema', 'theirSetUp'],
    },
    goals: [['addMocksToSchema', 'fakeSchema, extend and reset', 'at least', 100]],
  },
  {
    title: 'Fake schema, a nested query beside @graphql-tools/mock, 400 runs after 200',
    rounds: 11,
    sides: {
      querymock: ['fake-schema', 'ours'],
      'tools, from text': ['fake-schema', 'theirs', 'from text'],
      'tools, parsed, generating': ['fake-schema', 'theirs', 'generating'],
      'tools, parsed, reading back': ['fake-schema', 'theirs', 'reading back'],
      'plain execute': ['fake-schema', 'plain'],
    },
    goals: [
      ['tools, from text', 'querymock', 'at least', 6],
      ['tools, parsed, generating', 'querymock', 'at least', 6],
      // Reading back generates nothing.
      ['tools, parsed, reading back', 'querymock'],
      ['querymock', 'plain execute'],
    ],
  },
  {
    title: 'Fake data, 10,000 posts and 100,000 comments',
    rounds: 3,
    sides: {
      querymock: ['fake-data', 'ours', 10_000],
      'querymock, a tenth': ['fake-data', 'ours', 1000],
      'json-graphql-server': ['fake-data', 'theirs', 10_000],
      'plain execute': ['fake-data', 'plain', 10_000],
    },
    goals: [
      ['json-graphql-server', 'querymock', 'at least', 3],
      ['querymock', 'plain execute', 'at most', 1.3],
      ['querymock', 'querymock, a tenth', 'at most', 15],
    ],
  },
  {
    title: 'Fake rows behind a schema, 100,000 comments',
    rounds: 3,
    sides: {
      'loading and one nested query': ['fake-rows', 'nested', 10_000],
      'that, a tenth': ['fake-rows', 'nested', 1000],
      '2,000 lookups': ['fake-rows', 'lookups', 10_000],
      'those, in a tenth': ['fake-rows', 'lookups', 1000],
      'moving and deleting all': ['fake-rows', 'writes', 10_000],
      'a tenth of them': ['fake-rows', 'writes', 1000],
    },
    goals: [
      ['loading and one nested query', 'that, a tenth', 'at most', 15],
      ['2,000 lookups', 'those, in a tenth', 'at most', 2],
      ['moving and deleting all', 'a tenth of them', 'at most', 15],
    ],
  },
];
