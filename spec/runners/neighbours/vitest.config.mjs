export default {
  // As when the package is installed: from a linked folder, Vitest would rewrite its files.
  test: {
    // Vitest 5 would write its JSON to a file.
    reporters: [['json', { stdout: true }]],
    server: { deps: { external: [/\/dist\//] } },
  },
};
