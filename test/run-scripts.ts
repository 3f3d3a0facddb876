// Runs the scripts of test/checks or test/bench, each in a process of its own.
// Usage: tsx test/run-scripts.ts FOLDER [NAME...]
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';

const SHARED_CODE = ['report'];
const [folder, ...wanted] = process.argv.slice(2);
const known = readdirSync(`test/${folder}`)
  .filter((file) => file.endsWith('.ts'))
  .map((file) => file.slice(0, -3))
  .filter((name) => !SHARED_CODE.includes(name));
const unknown = wanted.filter((name) => !known.includes(name));
if (unknown.length > 0) throw new Error(`${unknown} is not known; choose from ${known.join(', ')}`);

console.log(`Node ${process.version}, ${availableParallelism()} cores of ${cpus()[0].model}`);
const env = { ...process.env, OPENBLAS_NUM_THREADS: '1', OMP_NUM_THREADS: '1' };
const failed = (wanted.length > 0 ? wanted : known).filter((name) => {
  console.log(`\n# ${folder}: ${name}`);
  const began = performance.now();
  const args = ['--import', 'tsx', `test/${folder}/${name}.ts`];
  const { status } = spawnSync(process.execPath, args, { stdio: 'inherit', env });
  console.log(
    `${name} ${status === 0 ? 'passed' : 'FAILED'} in ${((performance.now() - began) / 1000).toFixed(0)} s`,
  );
  return status !== 0;
});
if (failed.length > 0) {
  console.log(`\nFailed: ${failed.join(', ')}`);
  process.exitCode = 1;
}
