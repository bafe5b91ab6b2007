import js from '@eslint/js';
import tseslint from 'typescript-eslint';

// Imports run one way; docs/architecture.md explains the layers.
const mayImport = {
  vulkan: [],
  syntax: [],
  eval: ['syntax', 'vulkan'],
  model: ['eval', 'vulkan'],
  rules: ['model', 'vulkan'],
  workspace: ['syntax', 'vulkan', 'eval', 'model', 'rules'],
  ide: ['syntax', 'vulkan', 'eval', 'model', 'rules', 'workspace'],
  lsp: ['workspace', 'ide'],
  cli: ['workspace', 'ide'],
};

const layerRules = Object.entries(mayImport).map(([layer, allowed]) => {
  const forbidden = Object.keys(mayImport).filter((other) => other !== layer && !allowed.includes(other));
  const patterns = [
    { regex: `^(\\.\\./)+(${forbidden.join('|')})(/|$)`, message: `${layer} may import: ${allowed.join(', ')}.` },
  ];
  if (layer !== 'syntax') patterns.push({ regex: 'tree-sitter', message: 'Tree-sitter stays in syntax.' });
  if (layer !== 'lsp') patterns.push({ regex: '^vscode-languageserver(/|$)', message: 'The protocol stays in lsp.' });
  return { files: [`server/src/${layer}/**`], rules: { 'no-restricted-imports': ['error', { patterns }] } };
});

export default tseslint.config(
  { ignores: ['dist', 'out', '**/generated'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  // TypeScript finds undefined names in the source; tests and scripts find theirs by running.
  { rules: { 'no-undef': 'off' } },
  {
    files: ['server/**/*.ts', 'client/**/*.ts'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  ...layerRules,
  {
    files: ['client/**'],
    rules: {
      'no-restricted-imports': [
        'error',
        { patterns: [{ regex: '/server/', allowTypeImports: true, message: 'The client takes only message types.' }] },
      ],
    },
  },
);
