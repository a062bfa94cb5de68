export default {
  // As when the package is installed: from a linked folder, Vitest would rewrite its files.
  test: { include: ['*.vitest.mjs'], server: { deps: { external: [/\/dist\//] } } },
};
