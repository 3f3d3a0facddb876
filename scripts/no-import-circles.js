// An ESLint rule against circles of imports. Imports of types count, which the plugins for this pass over.
import { existsSync, readFileSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';
import ts from 'typescript';

const fileOf = (from, specifier) => resolve(dirname(from), specifier.replace(/\.js$/, '.ts'));

const known = new Map();

function importsOf(file) {
  if (!known.has(file)) {
    const { importedFiles } = ts.preProcessFile(existsSync(file) ? readFileSync(file, 'utf8') : '');
    const local = importedFiles.filter(({ fileName }) => fileName.startsWith('.'));
    known.set(
      file,
      local.map(({ fileName }) => fileOf(file, fileName)),
    );
  }
  return known.get(file);
}

/** The shortest chain of imports from one file to another, if there is one. */
function chainBetween(first, last) {
  const chains = new Map([[first, [first]]]);
  for (const [file, chain] of chains) {
    if (file === last) return chain;
    for (const next of importsOf(file)) if (!chains.has(next)) chains.set(next, [...chain, next]);
  }
}

export default {
  meta: { type: 'problem', messages: { circle: 'This import closes a circle: {{chain}}.' } },
  create(context) {
    const check = ({ source }) => {
      if (typeof source?.value !== 'string' || !source.value.startsWith('.')) return;
      const chain = chainBetween(fileOf(context.filename, source.value), context.filename);
      if (!chain) return;
      const data = { chain: chain.map((file) => relative(context.cwd, file)).join(' → ') };
      context.report({ node: source, messageId: 'circle', data });
    };
    return { 'ImportDeclaration, ImportExpression, ExportNamedDeclaration, ExportAllDeclaration': check };
  },
};
