import js from '@eslint/js';
import globals from 'globals';
import { builtinModules } from 'node:module';
import tseslint from 'typescript-eslint';
import noImportCircles from './scripts/no-import-circles.js';

// A folder of src imports only from the rows above its own.
const rows = [
  ['input'],
  ['linalg', 'rate'],
  ['conic'],
  ['problem'],
  ['channel', 'dc'],
  ['taylor'],
  ['irma', 'manifold'],
  ['threads'],
  ['solve', 'io'],
  ['study', 'plot'],
  ['cli'],
];

const nodeModules = {
  regex: `^(node:|(${builtinModules.join('|')}|tinypool|commander)$)`,
  message: 'Only src/cli, src/threads and src/study/runner may use Node: the rest runs in a browser.',
};

const kernelInternals = {
  regex: '/kernels/(loops/|layout|load-channels|masks|row-layout)',
  message: "Only src/manifold/kernels knows the memory's layout: go through its Network.",
};

function importRule(files, folder, { usesNode }) {
  const row = rows.findIndex((names) => names.includes(folder));
  const barred = rows
    .slice(row)
    .flat()
    .filter((name) => name !== folder);
  const lowerRows = {
    regex: `^(\\.\\./)+(${[...barred.map((name) => `${name}/`), 'index\\.js'].join('|')})`,
    message: `src/${folder} may import only from the rows above its own.`,
  };
  const patterns = [lowerRows, kernelInternals, ...(usesNode ? [] : [nodeModules])];
  return { files: [files], rules: { 'no-restricted-imports': ['error', { patterns }] } };
}

export default tseslint.config(
  { ignores: ['.build', 'dist', 'site', '**/*.generated.ts'] },
  js.configs.recommended,
  tseslint.configs.strict,
  { languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  {
    files: ['src/**/*.ts'],
    plugins: { local: { rules: { 'no-import-circles': noImportCircles } } },
    rules: {
      'local/no-import-circles': 'error',
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      'max-lines': ['error', 320],
    },
  },
  { files: ['test/**'], rules: { '@typescript-eslint/no-non-null-assertion': 'off' } },
  rows
    .flat()
    .map((folder) =>
      importRule(`src/${folder}/**`, folder, { usesNode: ['cli', 'threads'].includes(folder) }),
    ),
  importRule('src/study/runner/**', 'study', { usesNode: true }),
);
