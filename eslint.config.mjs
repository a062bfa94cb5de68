import { builtinModules } from 'node:module';
import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';
import { noFolderCycle } from './scripts/no-folder-cycle.mjs';
import { noImportCycle } from './scripts/no-import-cycle.mjs';
import { noPatching, nothingAtImport } from './scripts/transport-rules.mjs';

// What each folder of lib/ may import. docs/architecture.md explains the layers.
const base = ['values', 'messages', 'timing', 'documents', 'platform'];
const core = [...base, 'protocol', 'calls', 'schema', 'secrets'];
const layers = {
  timing: [],
  platform: ['timing'],
  values: ['platform'],
  messages: ['values', 'timing', 'platform'],
  documents: ['values'],
  files: base,
  secrets: base,
  calls: base,
  protocol: base,
  schema: base,
  data: [...base, 'schema'],
  mocks: core,
  explain: [...core, 'mocks'],
  answer: [...core, 'mocks', 'explain'],
  apollo: [...core, 'mocks', 'explain', 'answer'],
  runners: base,
  transports: [...base, 'protocol', 'explain', 'files'],
  http: [...base, 'protocol', 'calls', 'explain', 'transports'],
  contracts: [...core, 'mocks', 'explain', 'answer', 'files', 'transports', 'http'],
  watch: [...core, 'mocks', 'explain', 'answer', 'transports'],
  report: [...core, 'mocks', 'explain', 'files'],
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

// All the rest runs in a browser too.
const nodeOnly = [
  'lib/index.ts',
  'lib/**/{node,node-*}.ts',
  'lib/{cli,files,report,watch}/**',
  'lib/transports/{msw,network,nock,node,node-http,register,server,undici}/**',
  'lib/http/hnock-replies.ts',
];
const nodeModule = `/^(node:.*|${builtinModules.filter((it) => /^\w+$/.test(it)).join('|')})($|\\x2f)/`;
const message = 'The core runs without Node. Use a web standard, or go through lib/platform.';
const portableCore = {
  files: ['lib/**'],
  ignores: nodeOnly,
  rules: {
    'no-restricted-globals': [
      'error',
      ...['Buffer', 'process', 'global', 'setImmediate', '__dirname', '__filename'].map((name) => ({
        name,
        message,
      })),
    ],
    'no-restricted-syntax': [
      'error',
      { selector: `[source.value=${nodeModule}]`, message },
      { selector: `[callee.name='require'][arguments.0.value=${nodeModule}]`, message },
    ],
  },
};

export default defineConfig(
  { ignores: ['dist', 'coverage', '.project-*', '**/.next'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ['**/*.{ts,mts}'],
    extends: [typescript.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/no-confusing-void-expression': [
        'error',
        { ignoreArrowShorthand: true, ignoreVoidReturningFunctions: true },
      ],
      // Heavy modules load on first use, and only require() does that synchronously and under Jest.
      '@typescript-eslint/no-require-imports': 'off',
    },
  },
  // These import what codegen writes when spec/apps compiles them.
  {
    files: ['spec/fixtures/masking/*.ts'],
    extends: [typescript.configs.disableTypeChecked],
    rules: { '@typescript-eslint/no-non-null-assertion': 'off' },
  },
  importsPointOneWay,
  portableCore,
  {
    files: ['lib/**'],
    plugins: {
      local: { rules: { 'no-import-cycle': noImportCycle, 'no-folder-cycle': noFolderCycle } },
    },
    rules: { 'local/no-import-cycle': 'error', 'local/no-folder-cycle': 'error' },
  },
  {
    files: ['lib/transports/**'],
    plugins: {
      transports: { rules: { 'no-patching': noPatching, 'nothing-at-import': nothingAtImport } },
    },
    rules: { 'transports/no-patching': 'error', 'transports/nothing-at-import': 'error' },
  },
  { files: ['lib/transports/patches.ts'], rules: { 'transports/no-patching': 'off' } },
  // The worker is the entry of a thread of its own.
  {
    files: ['lib/transports/node/install.ts', 'lib/transports/network/worker.ts'],
    rules: { 'transports/nothing-at-import': 'off' },
  },
  { files: ['spec/**'], languageOptions: { globals: globals.mocha } },
  {
    files: ['spec/runners/*/**', 'examples/{react,next}-app/**'],
    languageOptions: {
      globals: { ...globals.jest, ...globals.browser },
      parserOptions: { ecmaFeatures: { jsx: true } },
    },
  },
  { files: ['**/*.jsx'] },
  {
    files: ['graphiql/**', 'spec/browser/**', 'spec/support/page/**', 'examples/playwright/**'],
    languageOptions: { globals: globals.browser },
  },
);
