// In the form that comparisons.mjs describes.
const refusals = ['generated objects', 'rows', 'introspection', 'resolvers'];
const inputs = ['wrong keys', 'repeated fields', 'fragments', 'types'];

export const limitComparisons = [
  {
    title: 'Limits: refusing a short query that asks for too much',
    rounds: 3,
    sides: Object.fromEntries(refusals.map((it) => [it, ['limits', 'refuse', it]])),
    goals: refusals.map((it) => [it, undefined, 'at most', 1000]),
  },
  ...inputs.map((input) => ({
    title: `Limits: 3,000 ${input}, validated, matched and checked`,
    rounds: 5,
    sides: { full: ['limits', 'answer', input, 3000], tenth: ['limits', 'answer', input, 300] },
    goals: [['full', 'tenth', 'at most', 15]],
  })),
];
