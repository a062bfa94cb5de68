const cost = (kind, what, goal) => ({
  title: `querymock report on a Jest run of 20 files with 8 tests each, which ${what}`,
  rounds: 7,
  sides: {
    'under the report': ['report', 'jestSuite', kind, true],
    alone: ['report', 'jestSuite', kind, false],
  },
  goals: [['under the report', 'alone', 'at most', goal]],
});

const watching = (what, suite, library) => ({
  title: `Watching ${what}, 5 files with 8 tests each`,
  rounds: 11,
  sides: Object.fromEntries(
    ['watched', 'only attached', 'alone'].map((side) => [side, ['watch', suite, side, library]]),
  ),
  goals: [
    ['watched', 'alone', 'at most', 1.05],
    ['watched', 'only attached', 'at most', 1.05],
  ],
});

const scale = (what, measure, unit) => ({
  title: `Scale, ${what}: querymock report on 100,000 calls`,
  unit,
  rounds: 3,
  sides: { full: ['report', measure, 100_000], tenth: ['report', measure, 10_000] },
  goals: [['full', 'tenth', 'at most', 10]],
});

export const reportComparisons = [
  watching('msw: a Vitest run of components', 'components', 'msw'),
  watching('nock: a Vitest run of components', 'components', 'nock'),
  watching('nock: a Jest run of tests that only mock and fetch', 'service'),
  {
    title: 'Watching msw: a file of 1,000 tests that only mock and fetch',
    rounds: 11,
    sides: {
      watched: ['test-files', 'wholeProcess', 'msw, watched', 1000],
      'only read': ['test-files', 'wholeProcess', 'msw, with its replies read', 1000],
      alone: ['test-files', 'wholeProcess', 'msw', 1000],
    },
    goals: [
      ['watched', 'alone', 'at most', 1.05],
      ['only read', 'alone'],
    ],
  },
  cost('components', 'render a component', 1.05),
  cost('requests', 'only mock and fetch', 1.03),
  {
    title: 'querymock report when it is off: the files of it that a test loads or writes',
    unit: 'files',
    rounds: 1,
    sides: { off: ['report', 'filesTouched', false], on: ['report', 'filesTouched', true] },
    goals: [['off', undefined, 'at most', 0]],
  },
  {
    title: 'report --fix: finding and editing 1,000 literals among 500 files',
    rounds: 15,
    sides: {
      'found and edited': ['fix', 'findAndEdit', 500],
      'only parsed': ['fix', 'parse', 500],
      'a tenth of them': ['fix', 'findAndEdit', 50],
    },
    goals: [
      ['found and edited', 'only parsed', 'at most', 2],
      ['found and edited', 'a tenth of them', 'at most', 12],
    ],
  },
  scale('time', 'timeForCalls', 'ms'),
  scale('memory', 'memoryForCalls', 'KB'),
];
