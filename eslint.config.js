import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';
import structure from './scripts/eslint-structure.mjs';

/** A layer imports only those before it. docs/architecture.md says what each is for. */
const LAYERS = [
  'src/source',
  'src/process',
  'src/values',
  'src/evaluate',
  'src/rules',
  'src/edit',
  'src/project',
  'src/migrate',
  'transforms',
  'src/install',
  'src/upgrade',
  'src/undo',
  'src/verify',
  'src/review',
  'src/api',
  'src/compile',
  'src/report',
  'src/cli',
];

const AT_TOP = ':matches(Program, Program > ExportNamedDeclaration) > VariableDeclaration';
const NO_STATE = 'A module serves many projects. Keep state with `context.cached` or `context.kept`.';

export default defineConfig(
  { ignores: ['dist', '__testfixtures__', 'examples'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ['src/**/*.ts', 'transforms/**/*.ts'],
    ignores: ['**/*.test.ts'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  {
    files: ['src/**/*.{ts,cts}', 'transforms/**/*.ts'],
    plugins: { structure },
    rules: { 'structure/layers': ['error', LAYERS], 'structure/no-cycle': 'error' },
  },
  {
    files: ['transforms/**/*.ts'],
    rules: {
      'no-restricted-imports': [
        'error',
        { patterns: [{ regex: '^(node:)?(fs|child_process)(/|$)', message: 'Read files through #kit/project.' }] },
      ],
      'no-restricted-syntax': [
        'error',
        { selector: `${AT_TOP}[kind!='const']`, message: NO_STATE },
        {
          selector: `${AT_TOP} > VariableDeclarator > NewExpression[callee.name=/Map|Set/][arguments.length=0]`,
          message: NO_STATE,
        },
      ],
    },
  },
);
