// The package as users get it: from a tarball and from a git URL, with its types and in a bundle.
import assert from 'node:assert/strict';
import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { buildSync } from 'esbuild';
import { target } from '../bench/report.js';
import { codeBlocks, pack, projectWith, scratch, shell } from '../support/installed.js';

const manifest = JSON.parse(readFileSync('package.json', 'utf8'));
const tarball = pack();
console.log(shell(`npx publint --strict '${tarball}'`));
shell(`npx attw '${tarball}'`);
console.log('arethetypeswrong finds no problem');

const project = projectWith('from-tarball', tarball);
for (const folder of [project, projectWith('from-git', `git+file://${resolve('.')}`)]) {
  const [{ code }] = codeBlocks(readFileSync('README.md', 'utf8')).filter(
    ({ language }) => language === 'js',
  );
  writeFileSync(join(folder, 'first.js'), `${code}\nconsole.log(solution.backend);`);
  assert.match(shell('node first.js', folder), /feasible.*simd/s);
  shell('npx irs-urllc solve --out solution.json', folder);
  const { status, backend, beamformers, phases } = JSON.parse(
    readFileSync(join(folder, 'solution.json'), 'utf8'),
  );
  assert.deepEqual(
    [status, backend, beamformers.shape, phases.length],
    ['feasible', 'simd', [2, 2, 32, 4], 20],
  );
  assert.equal(shell('npx irs-urllc --version', folder).trim(), manifest.version);
}
target('installed size in MB', Number.parseInt(shell('du -sk node_modules', project)) / 1024, '<=', 15);

const installed = join(project, 'node_modules/irs-urllc');
for (const page of ['README.md', ...readdirSync('docs').map((name) => `docs/${name}`)].filter((name) =>
  name.endsWith('.md'),
)) {
  const prose = readFileSync(join(installed, page), 'utf8').replace(/^```.*?^```/gms, '');
  for (const [, link] of prose.matchAll(/\]\(((?!http)[\w./-]+\.\w+)(?:#[^)]*)?\)/g))
    assert.ok(
      existsSync(join(installed, dirname(page), link)),
      `${page} links to ${link}, which is not installed`,
    );
}

for (const extension of ['mts', 'cts'])
  cpSync('test/fixtures/consumer.ts', join(project, `consumer.${extension}`));
shell(
  `'${resolve('node_modules/.bin/tsc')}' --strict --noEmit --module nodenext consumer.mts consumer.cts`,
  project,
);

const bundleOf = (contents: string) =>
  buildSync({
    stdin: { contents, resolveDir: project },
    bundle: true,
    minify: true,
    format: 'esm',
    write: false,
    outdir: scratch,
  }).outputFiles[0].text;
const [rate, root] = ['irs-urllc/rate', 'irs-urllc'].map((name) => bundleOf(`export * from '${name}';`));
assert.ok(
  root.includes('WebAssembly') && !rate.includes('WebAssembly'),
  'a bundle of irs-urllc/rate holds no solver',
);
target('kB in a bundle of irs-urllc/rate', rate.length / 1000, '<=', 10);
console.log(`A browser bundle of the root entry is ${(root.length / 1000).toFixed(0)} kB`);
