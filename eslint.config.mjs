import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

// What each folder of lib/ may import. docs/architecture.md explains the layers.
const base = ['values', 'messages', 'timing', 'documents'];
const layers = {
  values: [],
  timing: [],
  messages: ['values'],
  documents: ['values'],
  recording: base,
  protocol: base,
  schema: base,
  data: [...base, 'schema'],
  mocks: [...base, 'protocol', 'recording', 'schema'],
  transports: [...base, 'protocol'],
  http: [...base, 'protocol', 'recording', 'transports'],
};
const importsPointOneWay = Object.entries(layers).map(([folder, allowed]) => {
  const forbidden = [...Object.keys(layers), 'cli', 'query-mock'].filter(
    (other) => other !== folder && !allowed.includes(other),
  );
  const regex = `^(\\.\\./)+(${forbidden.join('|')})(/|$)`;
  return {
    files: [`lib/${folder}/**`],
    rules: { 'no-restricted-imports': ['error', { patterns: [{ regex }] }] },
  };
});

export default defineConfig(
  { ignores: ['dist', 'coverage'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ['**/*.{ts,mts}'],
    extends: [typescript.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
      // Heavy modules load on first use, and only require() does that synchronously and under Jest.
      '@typescript-eslint/no-require-imports': 'off',
    },
  },
  importsPointOneWay,
  { files: ['spec/**'], languageOptions: { globals: globals.mocha } },
  {
    files: ['spec/runners/suites/**'],
    languageOptions: { globals: { ...globals.jest, ...globals.browser } },
  },
  { files: ['graphiql/**'], languageOptions: { globals: globals.browser } },
);
