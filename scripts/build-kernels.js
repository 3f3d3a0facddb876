// Compiles each src/FOLDER/assembly/index.ts to WebAssembly, inlined as src/FOLDER/wasm.generated.ts.
// Usage: node scripts/build-kernels.js [FOLDER...]
import asc from 'assemblyscript/asc';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';

const named = process.argv.slice(2);
const entryOf = (folder) => `src/${folder}/assembly/index.ts`;
const folders = named.length > 0 ? named : ['linalg', 'manifold/kernels'];
const flags = [
  '-O3',
  '--noAssert',
  '--runtime',
  'stub',
  '--enable',
  'simd',
  '--use',
  'abort=',
  '--disableWarning',
  '112',
];
const memoryFlags = [
  '--importMemory',
  '--noExportMemory',
  '--initialMemory',
  '1',
  '--maximumMemory',
  '32768',
];

// Kernels that double as TypeScript get the SIMD lanes, and imports and decorators in AssemblyScript's form.
function readFile(name) {
  const path = name.replace('loops/lanes', 'assembly/lanes');
  if (!existsSync(path)) return null;
  return readFileSync(path, 'utf8')
    .replace(/^import \{[^}]*\}/gm, (names) => names.replaceAll('type ', ''))
    .replaceAll(".js';", "';")
    .replaceAll('// @inline', '@inline');
}

for (const folder of folders) {
  let binary;
  const { error } = await asc.main([entryOf(folder), '--outFile', 'kernels.wasm', ...flags, ...memoryFlags], {
    stderr: process.stderr,
    readFile,
    writeFile: (_name, contents) => void (binary = contents),
  });
  if (error) throw error;
  const base64 = Buffer.from(binary).toString('base64');
  writeFileSync(`src/${folder}/wasm.generated.ts`, `export const WASM_BASE64: string = '${base64}';\n`);
}
