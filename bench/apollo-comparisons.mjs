const [OURS, THEIRS] = ['querymock/apollo', "Apollo's MockedProvider"];

const jestRun = (delay) => ({
  title: `Apollo: a Jest run of 20 files with 8 component tests each, ${delay ? "with Apollo 4's delay" : 'without delay'}`,
  rounds: delay ? 5 : 9,
  sides: {
    [OURS]: ['apollo', 'jestRun', true, delay],
    [THEIRS]: ['apollo', 'jestRun', false, delay],
  },
  goals: [[OURS, THEIRS, 'at most', 1.02]],
});

const manyMocks = (way) => ({
  title: `Apollo: 5,000 and 500 mocks of one name in ${way}, each called once, last first`,
  rounds: 3,
  sides: {
    '5,000': ['apollo', 'manyMocks', way, 5000],
    500: ['apollo', 'manyMocks', way, 500],
  },
  goals: [['5,000', '500', 'at most', 15]],
});

export const apolloComparisons = [
  jestRun(true),
  jestRun(false),
  manyMocks('MockLink'),
  manyMocks('mockResponses'),
];
