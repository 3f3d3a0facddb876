import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { defineConfig } from 'tsup';
import { nodeOnly, programs, published } from './scripts/entries.js';

const NOTICES = 'vega.LICENSES.txt';

function licenceOf(folder) {
  const { name, version, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const file = readdirSync(folder).find((candidate) => /^licen[cs]e/i.test(candidate));
  if (!file) throw new Error(`${name} is bundled, but has no licence file`);
  return `==== ${name} ${version} (${license}) ====\n\n${readFileSync(join(folder, file), 'utf8').trim()}\n`;
}

/** Writes out the licence of every package that went into a bundle. */
const licenceNotices = {
  name: 'licence-notices',
  setup(build) {
    build.onEnd(({ metafile, outputFiles }) => {
      if (!metafile) return;
      const folders = Object.keys(metafile.inputs).flatMap(
        (path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? [],
      );
      const text = [...new Set(folders)].sort().map(licenceOf).join('\n');
      outputFiles.push({ path: join(outputFiles[0].path, '..', NOTICES), contents: Buffer.from(text), text });
    });
  },
};

/** Splitting leaves imports of chunks for their side effects. They have none, and users' bundlers warn of each. */
const dropBareImports = {
  name: 'drop-bare-imports',
  renderChunk: (code) => ({
    code: code.replace(/^(import |require\()["']\.\/chunk-\w+\.c?js["']\)?;\n/gm, ''),
  }),
};

export default defineConfig([
  {
    entry: { ...published, ...nodeOnly, ...programs },
    format: ['esm', 'cjs'],
    target: 'es2022',
    splitting: true,
    // This has Rollup write the CommonJS build. It keeps `import()`, which reaches ESM-only tinypool and vega.js.
    treeshake: true,
    plugins: [dropBareImports],
    removeNodeProtocol: false,
    external: ['./vega.js'],
    esbuildOptions(options, { format }) {
      if (format === 'cjs') options.entryPoints = { ...published, ...nodeOnly };
    },
  },
  {
    // Vega would install 18 MB. Its browser build needs no canvas and no Node module, and runs in both.
    entry: { vega: 'src/plot/vega.ts' },
    format: 'esm',
    platform: 'browser',
    target: 'es2022',
    minify: true,
    splitting: false,
    banner: { js: `/*! Vega, Vega-Lite and the packages that they use: see ${NOTICES} */` },
    esbuildPlugins: [licenceNotices],
  },
]);
