// Inlines the font and the rasteriser that PDF and PNG charts need, deflated, as src/plot/assets.generated.ts.
import { readFileSync, writeFileSync } from 'node:fs';
import { deflateRawSync } from 'node:zlib';

const ASSETS = {
  FONT: 'node_modules/@expo-google-fonts/arimo/400Regular/Arimo_400Regular.ttf',
  RASTERISER: 'node_modules/@resvg/resvg-wasm/index_bg.wasm',
};

const lines = Object.entries(ASSETS).map(
  ([name, path]) =>
    `export const ${name}: string = '${deflateRawSync(readFileSync(path)).toString('base64')}';\n`,
);
writeFileSync('src/plot/assets.generated.ts', lines.join(''));
