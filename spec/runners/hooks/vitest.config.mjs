export default {
  test: {
    // Vitest 5 would write its JSON to a file.
    reporters: [['json', { stdout: true }]],
    include: ['*.vitest.mjs'],
  },
};
