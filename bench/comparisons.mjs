import { fakeComparisons } from './fake-comparisons.mjs';
import { fixtureComparisons } from './fixture-comparisons.mjs';
import { limitComparisons } from './limit-comparisons.mjs';
import { sizeComparisons } from './size-comparisons.mjs';

// `sides` maps a label to its measurement. A goal is [one side, another, 'at most' or 'at least',
// a ratio]; without the last two the ratio is only shown, and without the other side it is absolute.
const LANE = 'querymock';
const NOCK = 'querymock through nock';
const FETCH = 'queryMock.fetch';
const OLD = 'graphql-query-test-mock';

const each = (labels, name, ...args) =>
  Object.fromEntries(labels.map((label) => [label, ['requests', name, label, ...args]]));

const throughNock = (mocks) => ({
  title: `Round trip through nock, ${mocks} mock(s)`,
  sides: each([NOCK, 'bare nock', OLD, 'msw'], 'trip', mocks),
  goals: [
    [NOCK, 'bare nock', 'at most', 1.05],
    [NOCK, OLD, 'at most', 1],
    [NOCK, 'msw'],
  ],
});

const byAxios = (versions, measurement, other) => ({
  title: `Round trip through node:http with axios, ${versions}`,
  sides: Object.fromEntries([LANE, other].map((it) => [it, ['node-http', measurement, it]])),
  goals: [[other, LANE, 'at least', 1]],
});

const manyThroughFetch = (what, oneName) => ({
  title: `Round trip through fetch, 1000 mocks, ${what}`,
  sides: each([FETCH, 'msw'], 'trip', 1000, oneName),
  goals: [['msw', FETCH, 'at least', 20]],
});

const importing = (how) => ({
  title: `Loading the package by ${how}`,
  rounds: 21,
  sides: {
    querymock: ['import', 'load', how, 'querymock'],
    'nock and graphql': ['import', 'load', how, 'nock', 'graphql'],
  },
  goals: [['querymock', 'nock and graphql', 'at most', 1.25]],
});

/** Ten times the work should cost about ten times as much; quadratic growth would show as 100. */
const scale = (title, kind, size) =>
  ['time', 'memory'].map((what) => ({
    title: `Scale, ${what}: ${title}`,
    unit: what === 'time' ? 'ms' : 'KB',
    rounds: what === 'time' ? 3 : 1,
    sides: {
      full: ['scale', 'measure', kind, size, size / 10, what],
      tenth: ['scale', 'measure', kind, size / 10, size / 10, what],
    },
    goals: [['full', 'tenth', 'at most', 15]],
  }));

const testFile = (tests, other, goal) => ({
  title: `A file of ${tests} tests in a fresh process, beside ${other}${other === 'msw 3' ? ' on Node 24' : ''}`,
  rounds: tests > 100 ? 11 : 21,
  sides: Object.fromEntries(
    [LANE, other].map((label) => [
      label,
      ['test-files', 'wholeProcess', label, tests, other === 'msw 3'],
    ]),
  ),
  goals: [[other, LANE, 'at least', goal]],
});

const jestFiles = (environment) => ({
  title: `Heap kept for each of 100 Jest files, ${environment}`,
  unit: 'KB',
  rounds: 1,
  sides: {
    querymock: ['test-files', 'heapForEachJestFile', environment, true],
    'an empty test': ['test-files', 'heapForEachJestFile', environment, false],
  },
  // A file whose context stays alive keeps several megabytes.
  goals: [['querymock', undefined, 'at most', 300]],
});

export const comparisons = [
  testFile(20, 'msw', 2),
  testFile(1000, 'msw', 5),
  testFile(20, 'msw 3', 3),
  testFile(1000, 'msw 3', 5),
  jestFiles('node'),
  jestFiles('jsdom'),
  throughNock(1),
  throughNock(1000),
  {
    title: 'Round trip through fetch, 1 mock',
    sides: each([LANE, FETCH, 'msw', 'a bare stub'], 'trip', 1),
    goals: [
      ['msw', LANE, 'at least', 4],
      ['msw', FETCH, 'at least', 4],
      [FETCH, 'a bare stub'],
    ],
  },
  byAxios('nock 14 and msw 2', 'trip', 'msw'),
  byAxios('nock 15 and msw 3 on Node 24', 'tripOnNewest', 'msw 3'),
  manyThroughFetch('distinct names', false),
  manyThroughFetch('one name', true),
  {
    title: 'A whole test: setup, 10 mocks, 1 request, cleanup',
    sides: each([NOCK, FETCH, OLD, 'msw'], 'wholeTest'),
    goals: [
      [NOCK, OLD, 'at most', 1],
      [FETCH, OLD, 'at most', 1],
      [FETCH, 'msw', 'at most', 1],
      [NOCK, 'msw'],
    ],
  },
  importing('require'),
  importing('import'),
  ...fixtureComparisons,
  {
    title: 'Recordings: a replayed request among 10,000',
    sides: {
      replayed: ['recordings', 'replay', true],
      'a plain mock': ['recordings', 'replay', false],
    },
    goals: [['replayed', 'a plain mock', 'at most', 2]],
  },
  {
    title: 'Recordings: recording 1,000 operations and 100',
    rounds: 3,
    sides: { '1,000': ['recordings', 'record', 1000], 100: ['recordings', 'record', 100] },
    goals: [['1,000', '100', 'at most', 15]],
  },
  ...['time', 'memory'].map((what) => ({
    title: `Recordings, ${what}: loading a HAR of 100 MB and one of 10 MB`,
    unit: what === 'time' ? 'ms' : 'MB',
    rounds: 3,
    sides: { '100 MB': ['har', 'load', 100, what], '10 MB': ['har', 'load', 10, what] },
    goals: [['100 MB', '10 MB', 'at most', 10]],
  })),
  ...fakeComparisons,
  ...limitComparisons,
  ...sizeComparisons,
  {
    title: 'Memory kept for each call',
    unit: 'KB',
    rounds: 1,
    sides: each([NOCK, FETCH, 'bare nock', 'msw'], 'memoryForEachCall'),
    goals: [[NOCK, undefined, 'at most', 3]],
  },
  {
    title: 'Memory kept for each of 2,000 setup and cleanup cycles',
    unit: 'KB',
    rounds: 1,
    sides: each([NOCK], 'memoryForEachCycle'),
    goals: [[NOCK, undefined, 'at most', 0.25]],
  },
  ...scale('10,000 mocks, each called once', 'mocks', 10_000),
  ...scale('10,000 mocks with args, each called once', 'args', 10_000),
  ...scale('100,000 calls', 'calls', 100_000),
  ...scale('a 10 MB reply through nock', 'megabytes', 10),
  ...scale('1,000 requests at once through nock', 'atOnce', 1000),
];
