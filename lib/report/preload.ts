/** Loads what the checks would on first use. A test that mocks `fs` could not, and its findings would be lost. */
export function preloadChecks(): void {
  require('graphql/language/printer.js');
  require('graphql/language/visitor.js');
  require('fastest-levenshtein');
}
