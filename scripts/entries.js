// The bundles' entry points, by the name that each has in dist.
const layers = ['rate', 'channel', 'dc', 'taylor', 'conic', 'irma', 'io', 'study', 'plot'];

export const published = {
  index: 'src/index.ts',
  ...Object.fromEntries(layers.map((layer) => [layer, `src/${layer}/index.ts`])),
};
// An entry of its own has a fixed name, which the `browser` field of package.json can blank out.
export const nodeOnly = { 'study-runner': 'src/study/runner/index.ts' };
export const programs = {
  cli: 'src/cli/launcher.ts',
  'study-worker': 'src/study/runner/worker.ts',
  'solve-worker': 'src/cli/solve-worker.ts',
  threads: 'src/threads/index.ts',
  'kernel-worker': 'src/threads/kernel-worker.ts',
};
// One script, which the launcher compiles.
export const command = 'src/cli/main.ts';
// Large libraries that are bundled with their licences, and are imported only when first needed.
export const onDemand = {
  vega: 'src/plot/vega.ts',
  renderers: 'src/plot/renderers.ts',
  hdf5: 'src/io/arrays/hdf5.ts',
};
