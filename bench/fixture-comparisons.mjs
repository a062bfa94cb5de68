const trip = (mode, books) => ['fixture-check', 'trip', mode, books];

export const fixtureComparisons = [
  ...[1, 1000].map((books) => ({
    title: `The fixture check, in a round trip through fetch with ${books} book(s)`,
    sides: { warn: trip('warn', books), off: trip('off', books) },
    goals: [['warn', 'off', 'at most', 1.1]],
  })),
  {
    title: 'Scale, time: the fixture check, on 20,000 books',
    rounds: 3,
    sides: { full: trip('warn', 20_000), tenth: trip('warn', 2000) },
    goals: [['full', 'tenth', 'at most', 15]],
  },
];
