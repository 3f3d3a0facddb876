// Runs every code sample against the installed tarball: the README's, the manual's, the API's and examples/*.js.
// Usage: tsx test/checks/samples.ts [--manual] [PAGE...]
// With --manual, the charts that they draw replace those of the same name in docs/figures.
import assert from 'node:assert/strict';
import { copyFileSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PYTHON } from '../support/cases.js';
import { codeBlocks, pack, projectWith, shell } from '../support/installed.js';

const project = projectWith('samples', pack());
const filesIn = (folder: string, ending: string, recursive = false) =>
  readdirSync(folder, { recursive, encoding: 'utf8' })
    .filter((file) => file.endsWith(ending))
    .map((file) => join(folder, file));
const read = (path: string) => readFileSync(path, 'utf8');
const pages = [
  ...['README.md', ...filesIn('docs', '.md')].map((path) => ({ path, blocks: codeBlocks(read(path)) })),
  ...filesIn('src', '.ts', true).map((path) => ({
    path,
    blocks: codeBlocks(read(path).replace(/^ *\* ?/gm, '')),
  })),
  ...filesIn('examples', '.js').map((path) => ({ path, blocks: [{ language: 'js', code: read(path) }] })),
];
for (const entry of [
  'src/index.ts',
  ...Object.keys(JSON.parse(read('package.json')).typesVersions['*']).map((name) => `src/${name}/index.ts`),
]) {
  assert.ok(pages.find(({ path }) => path === entry)!.blocks.length > 0, `${entry} has an example`);
}

// A page's samples share a folder, in order. One of JSON that names its format is saved for those that follow.
const runners = {
  text: () => {},
  math: () => {},
  matlab(code: string, folder: string) {
    writeFileSync(join(folder, 'sample.m'), code);
    shell('octave-cli --norc --no-history --quiet sample.m', folder);
  },
  python(code: string, folder: string) {
    writeFileSync(join(folder, 'sample.py'), code);
    shell(`${PYTHON} sample.py`, folder);
  },
  js(code: string, folder: string) {
    writeFileSync(join(folder, 'sample.js'), code);
    shell('node sample.js', folder);
  },
  json(code: string, folder: string) {
    const { format } = JSON.parse(code);
    if (format) writeFileSync(join(folder, `${format.split('/')[1]}.json`), code);
    if (format === 'irs-urllc/problem') shell('npx irs-urllc solve problem.json', folder);
  },
  sh(code: string, folder: string) {
    // CI itself runs the lines that install and test, and the Slurm check runs those that submit jobs.
    const lines = code.split('\n').filter((line) => !/^npm |sbatch /.test(line));
    shell(['set -e', ...lines].join('\n'), folder);
  },
};

const wanted = process.argv.slice(2).filter((word) => word !== '--manual');
pages.forEach(({ path, blocks }, index) => {
  if (blocks.length === 0 || (wanted.length > 0 && !wanted.includes(path))) return;
  const folder = join(project, `page-${index}`);
  mkdirSync(folder);
  for (const { language, code } of blocks) {
    assert.ok(language in runners, `${path} has a sample in ${language}, which nothing runs`);
    runners[language](code, folder);
  }
  const isShown = (name: string) => read(path).includes(`(figures/${name})`);
  for (const name of process.argv.includes('--manual') ? readdirSync(folder).filter(isShown) : [])
    copyFileSync(join(folder, name), join('docs/figures', name));
  console.log(`${path}: ${blocks.filter(({ language }) => !['text', 'math'].includes(language)).length} ran`);
});
