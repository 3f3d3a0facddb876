import { existsSync } from 'node:fs';
import { defineConfig } from 'tsup';

const layers = ['rate', 'channel', 'dc', 'taylor', 'conic', 'irma', 'io', 'study', 'plot'];
const entries = {
  index: 'src/index.ts',
  ...Object.fromEntries(layers.map((layer) => [layer, `src/${layer}/index.ts`])),
};
const present = (all) => Object.fromEntries(Object.entries(all).filter(([, path]) => existsSync(path)));

export default defineConfig({
  entry: present({ ...entries, cli: 'src/cli/main.ts' }),
  format: ['esm', 'cjs'],
  dts: { entry: present(entries) },
  splitting: true,
  clean: true,
  target: 'es2022',
});
