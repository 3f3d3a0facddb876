const layers = ['rate', 'channel', 'conic', 'dc', 'taylor', 'irma', 'io', 'study', 'plot'];
const manual = [
  'problems',
  'objectives',
  'solving',
  'constraints',
  'channels',
  'rates',
  'files',
  'command',
  'studies',
  'algorithm-1',
  'default-method',
  'conic',
  'benchmarks',
  'architecture',
];

export default {
  entryPoints: ['src/index.ts', ...layers.map((layer) => `src/${layer}/index.ts`)],
  projectDocuments: [...manual.map((page) => `docs/${page}.md`), 'CHANGELOG.md'],
  out: 'site',
  sortEntryPoints: false,
  sort: ['documents-first', 'source-order'],
  disableSources: true,
  excludeExternals: true,
  treatWarningsAsErrors: true,
  validation: { notDocumented: true, notExported: true, invalidLink: true, invalidPath: true },
};
