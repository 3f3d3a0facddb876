import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { defineConfig } from 'tsup';
import { command, nodeOnly, onDemand, programs, published } from './scripts/entries.js';

const noticesOf = (chunk) => `${chunk}.LICENSES.txt`;
/** Packages whose files are inlined, which the bundler does not see. */
const INLINED = { renderers: ['node_modules/@expo-google-fonts/arimo'] };

function licenceOf(folder) {
  const { name, version, license, homepage, repository } = JSON.parse(
    readFileSync(join(folder, 'package.json'), 'utf8'),
  );
  const files = readdirSync(folder).filter((candidate) => /^licen[cs]e/i.test(candidate));
  if (files.length === 0 && !license) throw new Error(`${name} is bundled, but states no licence`);
  const texts = files.map((file) => readFileSync(join(folder, file), 'utf8').trim());
  const source = `Its source is at ${repository?.url ?? repository ?? homepage}.`;
  const terms = texts.join('\n\n') || `It is under the licence at https://spdx.org/licenses/${license}.html.`;
  return `==== ${name} ${version} (${license}) ====\n\n${source}\n\n${terms}\n`;
}

/** Writes out the licence of every package that went into a chunk. */
const licenceNotices = (chunk) => ({
  name: 'licence-notices',
  setup(build) {
    build.onEnd(({ metafile, outputFiles }) => {
      if (!metafile) return;
      const folders = Object.keys(metafile.inputs).flatMap(
        (path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? [],
      );
      const text = [...new Set([...folders, ...(INLINED[chunk] ?? [])])].sort().map(licenceOf).join('\n');
      outputFiles.push({
        path: join(outputFiles[0].path, '..', noticesOf(chunk)),
        contents: Buffer.from(text),
        text,
      });
    });
  },
});

/** Splitting leaves imports of chunks for their side effects. They have none, and users' bundlers warn of each. */
const dropBareImports = {
  name: 'drop-bare-imports',
  renderChunk: (code) => ({
    code: code.replace(/^(import |require\()["']\.\/chunk-\w+\.c?js["']\)?;\n/gm, ''),
  }),
};

/** Makes the command a function of what the launcher lends it, below a line with its digest. */
const asScript = {
  name: 'as-script',
  renderChunk(code) {
    // What the bundler leaves outside ASCII is in regular expressions, where an escape means the same.
    const body = code
      .replace(/(?<![\w.$])import\(/g, 'importModule(')
      .replace(/[\u0080-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
    const digest = createHash('sha256').update(body).digest('hex');
    const notice = `// For the packages in this file, see ${noticesOf('command')}`;
    return { code: `// ${digest}\n${notice}\n(function (require, importModule, moduleUrl) {\n${body}});\n` };
  },
};

const onDemandFiles = Object.keys(onDemand).map((chunk) => `./${chunk}.js`);
const loader = { '.m': 'text', '.py': 'text' };

export default defineConfig([
  {
    entry: { ...published, ...nodeOnly, ...programs },
    format: ['esm', 'cjs'],
    target: 'es2022',
    splitting: true,
    // This has Rollup write the CommonJS build. It keeps `import()`, which reaches ESM-only tinypool and the chunks below.
    treeshake: true,
    plugins: [dropBareImports],
    removeNodeProtocol: false,
    external: onDemandFiles,
    loader,
    esbuildOptions(options, { format }) {
      if (format === 'cjs') options.entryPoints = { ...published, ...nodeOnly };
    },
  },
  {
    entry: { command },
    format: 'cjs',
    outExtension: () => ({ js: '.js' }),
    target: 'es2022',
    splitting: false,
    removeNodeProtocol: false,
    external: onDemandFiles,
    // Every solve needs these, and their bytecode is cached with the rest. Nothing else imports commander.
    noExternal: ['commander', 'pure-rand'],
    minify: true,
    define: { 'import.meta.url': 'moduleUrl' },
    loader,
    plugins: [asScript],
    esbuildPlugins: [licenceNotices('command')],
  },
  // As dependencies these would install some 50 MB. Their browser builds need no Node module, and run in both.
  ...Object.entries(onDemand).map(([chunk, source]) => ({
    entry: { [chunk]: source },
    format: 'esm',
    platform: 'browser',
    target: 'es2022',
    minify: true,
    splitting: false,
    banner: { js: `/*! For the packages in this file, see ${noticesOf(chunk)} */` },
    esbuildPlugins: [licenceNotices(chunk)],
    // h5wasm holds its WebAssembly as text, which would double if it were escaped.
    esbuildOptions: (options) => void (options.charset = 'utf8'),
  })),
]);
