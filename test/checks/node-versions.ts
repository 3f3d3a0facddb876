// The tarball on an early release of the oldest Node that package.json promises, and on later ones, from conda-forge.
import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pack, projectWith, scratch } from '../support/installed.js';
import { skippedForLackOfProgram } from '../support/skips.js';

if (skippedForLackOfProgram('micromamba', 'other versions of Node')) process.exit();

const manifest = JSON.parse(readFileSync('package.json', 'utf8'));
// conda-forge has no earlier release of that major version.
const oldest = `${/^>=(\d+)$/.exec(manifest.engines.node)![1]}.1.0`;
// 22.3.0 is like the oldest in that it neither detects ES modules nor lets CommonJS require them.
const VERSIONS = [oldest, '22.3.0', '22', '24'];

const project = projectWith('node-versions', pack());
const entries = Object.keys(manifest.exports)
  .filter((path) => !path.endsWith('.json'))
  .map((path) => `irs-urllc${path.slice(1)}`);
const study = { scenario: { subcarriers: 4 }, sweep: { parameter: 'elements', values: [8, 16] }, trials: 2 };

const exercise = (load: string) => `(async () => {
  const modules = {};
  for (const name of ${JSON.stringify(entries)}) modules[name] = await ${load}(name);
  const { paperScenario, solveIrsUrllc } = modules['irs-urllc'];
  const { encodeSolution, parseAllocation } = modules['irs-urllc/io'];
  const problem = paperScenario({ subcarriers: 2, antennas: 2, elements: 4, minBits: 0 });
  const solutions = [{}, { method: 'irma', maxIterations: 2 }].map((options) => solveIrsUrllc(problem, options));
  const result = await modules['irs-urllc/study'].runStudy(${JSON.stringify(study)}, { workers: 2 });
  console.log(JSON.stringify({
    names: Object.values(modules).map((exports) => Object.keys(exports).sort()),
    solves: solutions.map(({ status, backend }) => status + ' ' + backend),
    phases: solutions[0].phases,
    reread: ['mat', 'npz'].map((format) => parseAllocation(encodeSolution(solutions[0], format), problem).phases),
    failures: result.failures,
    meanBits: result.summary[0].meanBits,
    chart: (await modules['irs-urllc/plot'].sweepChart(result)).slice(0, 4),
  }));
})();`;

for (const version of VERSIONS) {
  const prefix = join(scratch, `node-${version}`);
  const channel = ['--override-channels', '--channel', 'conda-forge'];
  execFileSync('micromamba', ['create', '--yes', '--prefix', prefix, ...channel, `nodejs=${version}`]);
  const binary = join(prefix, 'bin/node');
  const cwd = join(project, version);
  mkdirSync(cwd);
  const node = (line: string, addressSpaceKb = 'unlimited') => {
    const script = `ulimit -v ${addressSpaceKb} && exec '${binary}' ${line}`;
    const { status, stdout, stderr } = spawnSync('bash', ['-c', script], { cwd, encoding: 'utf8' });
    assert.equal(status, 0, `Node ${version}: ${line}\n${stdout}${stderr}`);
    assert.doesNotMatch(stderr, /warning/i, `Node ${version}: ${line}`);
    return stdout;
  };
  const command = (line: string, addressSpaceKb?: string) =>
    node(`../node_modules/.bin/irs-urllc ${line}`, addressSpaceKb);
  const running = node('--version').trim();
  assert.ok(running.startsWith(`v${version}`), running);

  writeFileSync(join(cwd, 'imports.mjs'), exercise('import'));
  writeFileSync(join(cwd, 'requires.cjs'), exercise('require'));
  const imported = JSON.parse(node('imports.mjs'));
  assert.deepEqual(JSON.parse(node('requires.cjs')), imported);
  const { solves, phases, reread, failures, meanBits, chart } = imported;
  assert.deepEqual(
    [solves, reread, failures, chart],
    [['feasible simd', 'feasible simd'], [phases, phases], 0, '<svg'],
  );
  assert.ok(meanBits > 0);

  for (const format of ['mat', 'npz']) {
    command(`scenario --subcarriers 4 --out p.json --channels h.${format}`);
    assert.match(command(`solve p.json --out s.${format} --plot s.svg`), /^feasible.*simd/);
    assert.match(command(`evaluate p.json s.${format}`), /^feasible/);
  }
  writeFileSync(join(cwd, 'study.json'), JSON.stringify({ format: 'irs-urllc/study', version: 1, ...study }));
  for (const shard of [1, 2]) command(`sweep study.json --out parts --workers 2 --shard ${shard}/2`);
  assert.match(command('merge parts'), /16 +proposed/);

  assert.match(command('solve p.json', '8000000'), /^feasible/);
  assert.match(command('sweep study.json --out limited --workers 4', '8000000'), /16 +proposed/);
  console.log(
    `${running}: import, require, both methods, array files, charts and studies work, and nothing warns`,
  );
}
