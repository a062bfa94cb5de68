import { mends } from './cases.mjs';

/** A test in which msw or Apollo would send the data as it stands. */
const sent = (query, data, more = '') =>
  `queryMock.mockResponses([{ request: { query: 'query Op ${query}' }, result: { data: ${data} }${more} }]);
  await ask('query Op ${query}');`;
const given = (query, data) =>
  `queryMock.mockQuery({ name: 'Op', data: ${data} });\nawait ask('query Op ${query}');`;

describe('--fix without a schema', () => {
  mends({
    'adds a missing field as null': given(
      '{ user { id name } }',
      "{ user: { id: '1'«, name: null» } }",
    ),
    'adds fields in the order of the operation, also at the root and under aliases': given(
      '{ user { b: id a friend { id } } other }',
      '{ user: {« b: null, a: null, friend: null »}«, other: null» }',
    ),
    'adds to each item of a list only what that lacks': given(
      '{ users { a b } }',
      '{ users: [{ a: 1«, b: null» }, null, { b: 2«, a: null» }, { a: 1, b: 2 }] }',
    ),
    'adds only the fields of the fragments that apply': given(
      '{ pets { ... on Dog { bark } ... on Cat { purr } } }',
      "{ pets: [{ __typename: 'Dog'«, bark: null» }, { __typename: 'Cat', purr: 1 }] }",
    ),
    'leaves out what is skipped, and what is for the client': given(
      '{ a b @skip(if: true) c @client d }',
      '{ a: 1«, d: null» }',
    ),
    'replaces undefined': given('{ a b }', '{ a: ‹undefined›«null», b: 1 }'),
    'adds the one __typename that can be meant, and what its fragment selects': given(
      '{ user { __typename ...U } } fragment U on User { id name }',
      "{ user: { «__typename: 'User', »id: '1'«, name: null» } }",
    ),
    'tells the members of a union by their fields': given(
      '{ pets { __typename ... on Dog { bark } ... on Cat { purr } } }',
      "{ pets: [{ «__typename: 'Cat', »purr: 1 }, { «__typename: 'Dog', »bark: 1 }] }",
    ),
    'leaves a __typename that may be of two types': {
      test: given(
        '{ pet { __typename ... on Dog { a } ... on Cat { b } } }',
        '{ pet: { a: 1, b: 1 } }',
      ),
      left: /may be "Dog" or "Cat"/,
    },
    "does not write an interface's name as a __typename": {
      test: given('{ node { __typename ... on Node { id } } }', "{ node: { id: '1' } }"),
      left: /Nothing shows which type/,
    },
    'corrects a misspelt __typename': given(
      '{ user { ... on User { id name } } }',
      `{ user: { __typename: "‹Usre›«User»", id: 1«, name: null» } }`,
    ),
    'renames a misspelt key, and goes on inside it': given(
      '{ user { name friend { a b } } }',
      "{ user: { ‹nmae›«name»: 'Ada', '‹freind›«friend»': { a: 1«, b: null» } } }",
    ),
    'renames a key to its alias, and a shorthand': `const titel = 'x';
      ${given('{ title who: name }', "{ «title: »titel, ‹name›«who»: 'Ada' }")}`,
    'leaves a key that may be meant for two fields': {
      test: given('{ name names }', "{ namse: 'Ada' }"),
      left: /"namse" may be meant for several fields/,
    },
    'leaves two keys that may be meant for one field': {
      test: given('{ title }', "{ titel: 'a', tilte: 'b' }"),
      left: /"titel" or "tilte" may be meant for title/,
    },
    'keeps a near key that another operation selects': `const data = { name: 'Ada'«, names: null» };
      queryMock.mockQuery({ name: 'OpA', data });
      queryMock.mockQuery({ name: 'OpB', data });
      await ask('query OpA { name }');
      await ask('query OpB { names }');`,
    'unwraps data, and goes on inside it': given('{ a b }', '‹{ data: ›{ a: 1«, b: null» }‹ }›'),
    'unwraps data that is a constant': `const inner = { a: 1 };\n${given('{ a }', '‹{ data: ›inner‹ }›')}`,
    'leaves a wrapper that another mock uses as its body': {
      test: `const body = { data: { a: 1 } };
      queryMock.mockQuery({ name: 'OpA', data: body });
      queryMock.mockResponses([{ request: { query: 'query OpB { a }' }, result: body }]);
      await ask('query OpA { a }');
      await ask('query OpB { a }');`,
      left: /is also used as it is/,
    },
    'leaves a wrapper that holds more': {
      test: given('{ a }', '{ data: { a: 1 }, loading: false }'),
      left: /holds more than its "data"/,
    },
    'leaves data that stands at the wrong level': {
      test: given('{ user { id name } }', "{ id: '1', name: 'Ada' }"),
      left: /wrong level/,
    },
    'leaves a scalar where an object is selected': {
      test: given('{ user { id } }', "{ user: 'Ada' }"),
      left: /needs judgement. Make it an object/,
    },
    'gives a literal what all of its operations need': `const user = { id: '1'«, name: null, email: null» };
      queryMock.mockQuery({ name: 'OpA', data: { user } });
      queryMock.mockQuery({ name: 'OpB', data: { me: user } });
      await ask('query OpA { user { id name } }');
      await ask('query OpB { me { id email name } }');`,
    'makes objects that share an id agree': given(
      '{ a { id name pal { id } } b { id name pal { id } } }',
      `{ a: { __typename: 'U', id: 1, name: "It's", pal: { id: 2, more: 3 } },
        b: { __typename: 'U', id: 1«, name: 'It\\'s', pal: { id: 2 }» } }`,
    ),
    'copies no value that came from a request': {
      test: `queryMock.mockQuery({ name: 'Op', data: ({ name }) => ({ a: { __typename: 'U', id: 1, name }, b: { __typename: 'U', id: 1 } }) });
      await ask('query Op($name: String) { a(name: $name) { id name } b { id name } }', { name: 'sent' });`,
      left: /must agree with that of another object with its id, which is computed/,
    },
    "never touches a mock with checkFixtures: 'off'": sent(
      '{ a b }',
      '{ a: 1 }',
      ", checkFixtures: 'off'",
    ),
    'nor a literal that such a mock shares': {
      test: `const user = { id: '1' };
      queryMock.mockQuery({ name: 'OpA', data: { user } });
      queryMock.mockQuery({ name: 'OpB', data: { user }, checkFixtures: 'off' });
      await ask('query OpA { user { id name } }');
      await ask('query OpB { user { id name } }');`,
      left: /also serves a mock with checkFixtures: 'off'/,
    },
    'leaves a reply with errors, which explain its gaps': sent(
      '{ a b }',
      "{ a: 1 }, errors: [{ message: 'No' }]",
    ),
    "mends a subscription's event": `const feed = queryMock.mockSubscription({ name: 'Op' });
      feed.next({ tick: { a: 1«, b: null» } });
      feed.complete();
      await ask('subscription Op { tick { a b } }', {}, { accept: 'text/event-stream' });`,
  });
});

const SDL = `
  scalar DateTime
  scalar UUID
  enum Role { OLD @deprecated ADMIN MEMBER }
  enum Size { BIG BAG }
  interface Node { id: ID! }
  union Pet = Dog | Cat
  type Dog implements Node { id: ID!, bark: Int!, size: Size }
  type Cat implements Node { id: ID!, purr: Int! }
  type Team { id: UUID!, name: String!, motto: String, lead: User! }
  type Flag { name: Boolean! }
  type User {
    id: ID!, name: String!, names: [String!], nick: String, age: Int!, score: Float!, active: Boolean!
    role: Role!, roles: [Role!], tags: [String!]!, joined: DateTime!, team: Team!, pet: Pet!
  }
  type Query { user: User, me: User, users: [User!]!, pet: Pet, node: Node, flag: Flag }`;

/** Each fragment selects the next one twice. */
const doubling = (count) =>
  Array.from({ length: count }, (_, n) => {
    const next = `team { lead { ${n + 1 < count ? `...F${n + 1}` : 'age'} } }`;
    return `fragment F${n} on User { a: ${next} b: ${next} }`;
  }).join(' ');

describe('--fix with --schema', () => {
  const options = { options: ['--schema', 'schema.graphql'], files: { 'schema.graphql': SDL } };
  mends(
    {
      'writes ids that differ, and that no other object has': sent(
        '{ users { id name } }',
        "{ users: [{ name: 'A'«, id: '2'» }, { name: 'B', id: '1' }, { name: 'C'«, id: '3'» }] }",
      ),
      'writes null where that is allowed, and else the least value': sent(
        '{ user { name nick age score active role tags } }',
        "{ user: { «»x: 1«, name: '', nick: null, age: 0, score: 0, active: false, role: 'ADMIN', tags: []» } }",
      ),
      'writes the smallest object that fits': sent(
        '{ user { nick team { __typename name motto lead { age } } pet { __typename ... on Dog { bark size } ... on Cat { purr } } } }',
        "{ user: { nick: null«, team: { __typename: 'Team', name: '', motto: null, lead: { age: 0 } }, pet: { __typename: 'Cat', purr: 0 }» } }",
      ),
      'gives a new object the fields of every operation': `const user = { age: 1«, team: { name: '', motto: null }» };
        ${sent('{ user { age team { name } } }', '{ user }').replaceAll('Op', 'OpA')}
        ${sent('{ me { team { motto } } }', '{ me: user }').replaceAll('Op', 'OpB')}`,
      'adds the fields of a new fragment to an object without __typename': sent(
        '{ user { age ...F } } fragment F on User { nick active }',
        '{ user: { age: 1«, nick: null, active: false» } }',
      ),
      'leaves needs that conflict': {
        test: `const it = { x: 1 };\n${sent('{ user { name } flag { name } }', '{ user: it, flag: it }')}`,
        left: /need name as String and as Boolean/,
      },
      'leaves a value that nested fragments make too large': {
        test: given(`{ user { age ...F0 } } ${doubling(24)}`, '{ user: { age: 1 } }'),
        left: /would have over 1,000 fields/,
      },
      "leaves a factory's objects that each need an id": {
        test: `const user = (name) => ({ name });\n${sent('{ users { id name } }', "{ users: [user('A'), user('B')] }")}`,
        left: /each needs an id of its own/,
      },
      'corrects a misspelt enum value, also in a list': sent(
        '{ user { role roles } }',
        "{ user: { role: '‹ADMN›«ADMIN»', roles: ['MEMBER', '‹admin›«ADMIN»'] } }",
      ),
      'leaves one that may be two': {
        test: sent(
          '{ pet { ... on Dog { size } } }',
          "{ pet: { __typename: 'Dog', size: 'BUG' } }",
        ),
        left: /"BIG" or "BAG" may be meant/,
      },
      'leaves one that is near none': {
        test: sent('{ user { role } }', "{ user: { role: 'OWNER' } }"),
        left: /needs judgement/,
      },
      'leaves a misspelt value that is right in another place': {
        test: `const word = 'Admin';\n${sent('{ user { role name } }', '{ user: { role: word, name: word } }')}`,
        left: /used in places that need different values/,
      },
      'corrects a __typename by the schema': sent(
        '{ user { age } pet { ... on Dog { bark } } }',
        "{ user: { __typename: '‹Person›«User»', age: 1 }, pet: { __typename: '‹Dgo›«Dog»'«, bark: 0» } }",
      ),
      'adds the type behind an interface only where one can be meant': {
        test: sent(
          '{ pet { __typename ... on Dog { bark } } node { __typename ... on Node { id } } }',
          "{ pet: { «__typename: 'Dog', »bark: 1 }, node: { id: 'n' } }",
        ),
        left: /may be "Cat" or "Dog"/,
      },
      'does not rename a key that is a field too': sent(
        '{ user { name } }',
        "{ user: { names: ['A']«, name: ''» } }",
      ),
      'leaves a null that the test states': {
        test: sent('{ user { name } }', '{ user: { name: null } }'),
        left: /needs judgement/,
      },
    },
    options,
  );
});

describe('--fix where the QueryMock has a schema', () => {
  const own = (body, more = '') => `const queryMock = new QueryMock({ schema: SDL${more} });
    const ask = (query) => send(query, {}, {}, queryMock).catch(() => {});\n${body}`;
  mends(
    {
      'corrects keys and enum values, and adds nothing that is filled in': own(
        given(
          '{ user { id name role } }',
          "{ user: { ‹nmae›«name»: 'Ada', role: '‹MEMBR›«MEMBER»' } }",
        ),
      ),
      'adds what is missing under fill: false': own(
        given('{ user { name age } }', "{ user: { name: 'Ada'«, age: 0» } }"),
        ', fill: false',
      ),
      "writes values for Apollo's form by that schema": own(
        sent('{ user { name age } }', "{ user: { name: 'Ada'«, age: 0» } }"),
      ),
    },
    { prelude: `const SDL = ${JSON.stringify(SDL)};` },
  );
});
