const trip = (...args) => ['fixture-check', 'trip', ...args];

const cost = (books, changes) => ({
  title: `The fixture check, through fetch: ${books} book(s), ${changes ? 'a new' : 'the same'} reply each time`,
  sides: { warn: trip('warn', books, changes), off: trip('off', books, changes) },
  goals: [['warn', 'off', 'at most', 1.1]],
});

export const fixtureComparisons = [
  ...[1, 1000].flatMap((books) => [cost(books, false), cost(books, true)]),
  {
    title: 'Scale, time: the fixture check, on 2,000 books',
    rounds: 3,
    sides: { full: trip('warn', 2000, true), tenth: trip('warn', 200, true) },
    goals: [['full', 'tenth', 'at most', 15]],
  },
];
