// Runs the scripts of test/checks or test/bench, each in a process of its own.
// Usage: tsx test/run-scripts.ts FOLDER [NAME...]
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { join } from 'node:path';
import { scratch } from './support/installed.js';

const SHARED_CODE = ['flops', 'report', 'sizes'];
const [folder, ...wanted] = process.argv.slice(2);
const known = readdirSync(`test/${folder}`)
  .filter((file) => file.endsWith('.ts'))
  .map((file) => file.slice(0, -3))
  .filter((name) => !SHARED_CODE.includes(name));
const unknown = wanted.filter((name) => !known.includes(name));
if (unknown.length > 0) throw new Error(`${unknown} is not known; choose from ${known.join(', ')}`);

console.log(`Node ${process.version}, ${availableParallelism()} cores of ${cpus()[0].model}`);
const failed: string[] = [];
const skipped: string[] = [];
for (const name of wanted.length > 0 ? wanted : known) {
  console.log(`\n# ${folder}: ${name}`);
  const began = performance.now();
  const log = join(scratch, `${name}.skips`);
  const env = {
    ...process.env,
    OPENBLAS_NUM_THREADS: '1',
    OMP_NUM_THREADS: '1',
    IRS_URLLC_SKIPS: folder === 'checks' ? log : undefined,
  };
  const args = ['--import', import.meta.resolve('tsx'), `test/${folder}/${name}.ts`];
  const { status } = spawnSync(process.execPath, args, { stdio: 'inherit', env });
  const parts = existsSync(log) ? readFileSync(log, 'utf8').trim().split('\n').join('; ') : '';
  if (parts) skipped.push(`${name}: ${parts}`);
  if (status !== 0) failed.push(name);
  const outcome = status !== 0 ? 'FAILED' : parts ? `skipped ${parts}, and ended` : 'passed';
  console.log(`${name} ${outcome} in ${((performance.now() - began) / 1000).toFixed(0)} s`);
}

if (skipped.length === 0) console.log('\nNothing was skipped.');
else
  console.log(
    `\nSkipped, for lack of ../shared and IRS_URLLC_DATA unless a program is named:\n  ${skipped.join('\n  ')}`,
  );
if (failed.length > 0) {
  console.log(`\nFailed: ${failed.join(', ')}`);
  process.exitCode = 1;
}
