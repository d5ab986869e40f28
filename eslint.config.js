import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';

export default defineConfig(
  { ignores: ['dist', '.vscode-test'] },
  js.configs.recommended,
  {
    files: ['client/**/*.ts', 'server/**/*.ts', 'scripts/**/*.ts'],
    extends: [ts.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/consistent-type-imports': 'error',
      '@typescript-eslint/no-non-null-assertion': 'error',
      '@typescript-eslint/switch-exhaustiveness-check': ['error', { considerDefaultExhaustiveForUnions: true }],
      // Bytes and packed tokens are plain numbers that are compared with named constants.
      '@typescript-eslint/no-unsafe-enum-comparison': 'off',
      eqeqeq: 'error',
    },
  },
  {
    // Behind the facade, the machine is reached through the host.
    files: ['server/**/*.ts'],
    ignores: ['server/src/{lsp,cli,node,browser}/**'],
    rules: {
      'no-restricted-globals': [
        'error',
        'process',
        'performance',
        'setImmediate',
        'setTimeout',
        'setInterval',
        'Date',
        'require',
      ],
    },
  },
  {
    files: ['test/**/*.{ts,cjs}'],
    extends: [ts.configs.recommended],
    languageOptions: { globals: { ...globals.node, ...globals.mocha } },
  },
);
