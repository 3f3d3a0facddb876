import { readFileSync } from 'node:fs';

const layers = ['rate', 'channel', 'conic', 'dc', 'taylor', 'irma', 'io', 'study', 'plot'];
// The README's table of pages is the order of reading.
const manual = [...readFileSync('README.md', 'utf8').matchAll(/^\| \[.*?\]\((docs\/.*?\.md)\)/gm)].map(
  ([, page]) => page,
);

export default {
  entryPoints: ['src/index.ts', ...layers.map((layer) => `src/${layer}/index.ts`)],
  projectDocuments: [...manual, 'CHANGELOG.md'],
  plugin: ['./scripts/manual-site.js'],
  headings: { readme: false, document: false },
  highlightLanguages: ['js', 'json', 'matlab', 'python', 'sh', 'ts'],
  out: 'site',
  sortEntryPoints: false,
  sort: ['documents-first', 'source-order'],
  disableSources: true,
  excludeExternals: true,
  treatWarningsAsErrors: true,
  validation: { notDocumented: true, notExported: true, invalidLink: true, invalidPath: true },
};
