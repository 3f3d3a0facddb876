import js from '@eslint/js';
import globals from 'globals';
import { builtinModules } from 'node:module';
import tseslint from 'typescript-eslint';

// A folder of src imports only from the rows above its own.
const rows = [
  ['input'],
  ['linalg', 'rate'],
  ['conic'],
  ['problem'],
  ['channel', 'dc'],
  ['taylor'],
  ['irma', 'manifold'],
  ['solve', 'io'],
  ['study', 'plot'],
  ['cli'],
];

const nodeModules = {
  regex: `^(node:|(${builtinModules.join('|')}|tinypool|commander)$)`,
  message: 'Only src/cli and src/study/runner may use Node: the rest runs in a browser.',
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
  const patterns = usesNode ? [lowerRows] : [lowerRows, nodeModules];
  return { files: [files], rules: { 'no-restricted-imports': ['error', { patterns }] } };
}

export default tseslint.config(
  { ignores: ['.build', 'dist', 'site', '**/*.generated.ts'] },
  js.configs.recommended,
  tseslint.configs.strict,
  { languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  {
    files: ['src/**/*.ts'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      'max-lines': ['error', 320],
    },
  },
  { files: ['test/**'], rules: { '@typescript-eslint/no-non-null-assertion': 'off' } },
  rows.flat().map((folder) => importRule(`src/${folder}/**`, folder, { usesNode: folder === 'cli' })),
  importRule('src/study/runner/**', 'study', { usesNode: true }),
);
