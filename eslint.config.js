import comments from '@eslint-community/eslint-plugin-eslint-comments/configs';
import js from '@eslint/js';
import svelte from 'eslint-plugin-svelte';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';

const room = (...names) => `(^|/)(${names.join('|')})/`;
const NO_ELECTRON = { regex: '^electron($|/)', message: 'Only main/desktop and the preload import Electron.' };
const NO_NODE = { regex: '^node:', message: 'This code also runs where there is no Node.' };
const oneWay = (regex, allowTypeImports = false) => ({
  regex,
  allowTypeImports,
  message: 'Imports run one way: see docs/architecture.md.',
});
const forbidImports = (files, ...patterns) => ({
  files,
  rules: { '@typescript-eslint/no-restricted-imports': ['error', { patterns }] },
});

export default defineConfig(
  globalIgnores(['out', 'dist', 'demo-output']),
  js.configs.recommended,
  comments.recommended,
  ts.configs.strict,
  svelte.configs.recommended,
  {
    rules: {
      eqeqeq: 'error',
      '@eslint-community/eslint-comments/require-description': 'error',
      '@typescript-eslint/consistent-type-imports': 'error',
    },
  },
  {
    files: ['{codec,main,native,renderer}/**/*.{ts,svelte}'],
    extends: [ts.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true, extraFileExtensions: ['.svelte'] } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
      '@typescript-eslint/no-unnecessary-condition': ['error', { allowConstantLoopConditions: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/switch-exhaustiveness-check': ['error', { considerDefaultExhaustiveForUnions: true }],
    },
  },
  {
    files: ['**/*.svelte', '**/*.svelte.ts'],
    extends: [svelte.configs.base],
    languageOptions: { globals: globals.browser, parserOptions: { parser: ts.parser } },
  },
  { files: ['**/*.{js,cjs}'], languageOptions: { globals: globals.node } },
  forbidImports(['codec/**'], oneWay(room('main', 'native', 'renderer')), NO_NODE, NO_ELECTRON),
  forbidImports(['native/**'], oneWay(room('main', 'renderer')), oneWay(room('codec'), true), NO_ELECTRON),
  forbidImports(['main/**'], oneWay(room('renderer')), NO_ELECTRON),
  forbidImports(['main/desktop/**', 'main/ipc/preload.ts'], oneWay(room('renderer'))),
  forbidImports(
    ['renderer/**'],
    oneWay(room('codec', 'native')),
    oneWay('(^|/)main/(?!ipc/contract|words|fax/address-book/search)'),
    oneWay('(^|/)main/ipc/contract', true),
    NO_NODE,
    NO_ELECTRON,
  ),
);
