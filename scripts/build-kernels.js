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

const SIMD_LANES = { lanes: 'lanes', 'wide-lanes': 'lanes', 'single-lanes': 'single-lanes' };
/** Each build has a name, the files of `assembly` that stand in for those of `loops`, and the place of its constants. */
const USUAL_BUILD = { name: 'WASM_BASE64', twins: SIMD_LANES, memoryBase: 1024 };
const ONE_SUBCARRIER_BUILD = {
  name: 'ONE_SUBCARRIER_BASE64',
  twins: {
    ...SIMD_LANES,
    ...Object.fromEntries(['lanes', 'entries', 'product'].map((file) => [file, `one-subcarrier/${file}`])),
  },
  memoryBase: 16384,
};

// Kernels that double as TypeScript get imports and decorators in AssemblyScript's form.
function readFile(name, twins) {
  const path = name.replace(/loops\/([\w-]+)\.ts$/, (own, file) =>
    twins[file] ? `assembly/${twins[file]}.ts` : own,
  );
  if (!existsSync(path)) return null;
  return readFileSync(path, 'utf8')
    .replace(/^import \{[^}]*\}/gm, (names) => names.replaceAll('type ', ''))
    .replaceAll(".js';", "';")
    .replaceAll('// @inline', '@inline');
}

async function compile(folder, { name, twins, memoryBase }) {
  let binary;
  const options = [...flags, ...memoryFlags, '--memoryBase', String(memoryBase)];
  const { error } = await asc.main([entryOf(folder), '--outFile', 'kernels.wasm', ...options], {
    stderr: process.stderr,
    readFile: (file) => readFile(file, twins),
    writeFile: (_name, contents) => void (binary = contents),
  });
  if (error) throw error;
  return `export const ${name}: string = '${Buffer.from(binary).toString('base64')}';\n`;
}

for (const folder of folders) {
  let text = await compile(folder, USUAL_BUILD);
  if (existsSync(`src/${folder}/assembly/one-subcarrier`))
    text += await compile(folder, ONE_SUBCARRIER_BUILD);
  writeFileSync(`src/${folder}/wasm.generated.ts`, text);
}
