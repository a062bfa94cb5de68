export default {
  // As when the package is installed: from a linked folder, Vitest would rewrite its files.
  test: { server: { deps: { external: [/\/dist\//] } } },
};
