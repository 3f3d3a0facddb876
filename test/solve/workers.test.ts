import { writeFileSync } from 'node:fs';
import { afterAll, expect, it } from 'vitest';
import { solveIrsUrllcAsync } from '../../dist/index.js';
import * as lib from '../../src/index.js';
import { serializeProblem } from '../../src/io/index.js';
import { partBitsOf } from '../../src/manifold/kernels/parts.js';
import { Workplace } from '../cli/command.js';
import { onHardware } from '../support/hardware.js';
import { FOUR_PARTS, gaussianProblem } from '../support/problems.js';

const place = new Workplace();
afterAll(place.remove);
const large = gaussianProblem(FOUR_PARTS).users({ minBits: 50, errorProbability: 1e-6 }).build();
const small = gaussianProblem({ Q: 1, K: 2, L: 2, N: 2, M: 3 }).build();
const effort = 0.02;

it.each([
  ['the ideal model', large],
  ['a bounded error', onHardware(large, { error: 'bounded' }).build()],
  ['a STAR surface and a Gaussian error', onHardware(large, { surface: 'star', error: 'gaussian' }).build()],
  [
    'a cap on each antenna',
    lib
      .problemBuilder(large)
      .constrain(lib.perAntennaPower({ maxPowerW: 0.8 }))
      .build(),
  ],
])('gives the same answer on any number of threads, with %s', async (_, problem) => {
  expect(partBitsOf(problem)).toBe(2);
  const alone = lib.solveIrsUrllc(problem, { effort });
  for (const workers of [2, 3]) expect(await solveIrsUrllcAsync(problem, { effort, workers })).toEqual(alone);
});

it('starts only the threads that have work, and ends them after a solve or an abort', () => {
  writeFileSync(place.path('large.json'), serializeProblem(large));
  const script = `
    const { solveIrsUrllcAsync, paperScenario } = require('irs-urllc');
    const large = require('irs-urllc/io').parseProblem(require('node:fs').readFileSync('large.json'));
    const counts = [0, 0, 0];
    let at = 0;
    process.on('worker', () => counts[at]++);
    process.on('exit', () => console.log(String(counts)));
    (async () => {
      await solveIrsUrllcAsync(paperScenario(), { workers: 8 });
      at++;
      await solveIrsUrllcAsync(large, { workers: 8, effort: ${effort} });
      at++;
      const stop = new AbortController();
      await solveIrsUrllcAsync(large, { workers: 2, signal: stop.signal, onIteration: () => stop.abort() }).catch(
        () => setTimeout(() => undefined),
      );
    })();`;
  // A thread that was left running would keep the process from ending.
  expect(place.execute(process.execPath, ['-e', script]).trim()).toBe('0,3,1');
});

it('writes the same solution from the command', () => {
  writeFileSync(place.path('p.json'), serializeProblem(large));
  for (const workers of [1, 2])
    place.command(`solve p.json --effort ${effort} --workers ${workers} --out ${workers}.json`);
  expect(place.read('2.json')).toBe(place.read('1.json'));
});

it.each([
  [{ workers: 0 }, /options\.workers.*whole number/],
  [{ workers: 2, method: 'irma' }, /options\.workers.*"irma"; leave it out/],
  [{ workers: 2, backend: 'plain' }, /options\.workers.*"plain"; leave it out/],
])('refuses %o', async (options, message) => {
  await expect(solveIrsUrllcAsync(small, options)).rejects.toThrow(message);
});

it('refuses workers in the blocking solve', () => {
  expect(() => lib.solveIrsUrllc(small, { workers: 2 })).toThrow(/options\.workers.*solveIrsUrllcAsync/);
});
