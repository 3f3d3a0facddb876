// Writes each entry's type declarations. Given sources, tsup would check the whole program once for each entry, so
// they are emitted here in one pass and only joined by tsup. `npm run typecheck` does the checking.
// Usage: node scripts/build-declarations.js OUT SCRATCH
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { published } from './entries.js';

// `import` would first scan all of TypeScript's source for its exports.
const require = createRequire(import.meta.url);
const ts = require('typescript');
const [outDir, scratch] = process.argv.slice(2);

const { config } = ts.readConfigFile('tsconfig.json', ts.sys.readFile);
const { options } = ts.parseJsonConfigFileContent(config, ts.sys, '.');
const { diagnostics } = ts
  .createProgram(Object.values(published), {
    ...options,
    noCheck: true,
    noEmit: false,
    declaration: true,
    emitDeclarationOnly: true,
    rootDir: 'src',
    outDir: scratch,
  })
  .emit();
if (diagnostics.length > 0)
  throw new Error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost(options)));

const declarationOf = (source) => join(scratch, source.replace(/^src\/(.*)\.ts$/, '$1.d.ts'));
const entry = Object.fromEntries(
  Object.entries(published).map(([name, source]) => [name, declarationOf(source)]),
);
await require('tsup').build({
  config: false,
  silent: true,
  entry,
  outDir,
  format: ['esm', 'cjs'],
  // Joining declarations needs none of the global ones.
  dts: { only: true, compilerOptions: { noLib: true, types: [] } },
});
