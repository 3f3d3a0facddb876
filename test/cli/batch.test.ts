import { readFileSync, writeFileSync } from 'node:fs';
import { afterAll, expect, it } from 'vitest';
import { openArrays } from '../../src/io/arrays/open.js';
import { writeMat } from '../../src/io/arrays/write-mat.js';
import { parseAllocation, parseProblem } from '../../src/io/index.js';
import { solveIrsUrllc } from '../../src/solve/solve.js';
import { fixture, NUMPY_TRIALS, problemText } from '../io/fixtures.js';
import { Workplace } from './command.js';

const place = new Workplace();
afterAll(place.remove);
const text = problemText({ channels: NUMPY_TRIALS });
writeFileSync(place.path('p.json'), text);
writeFileSync(place.path(NUMPY_TRIALS.file), fixture(NUMPY_TRIALS.file));
const problems = [0, 1, 2].map((trial) => parseProblem(text, { readFile: fixture, trial }));
const alone = problems.map((problem) => solveIrsUrllc(problem, { effort: 0.1 }));

it.each([
  ['npz', 2],
  ['mat', 1],
  ['json', 2],
])('keeps every trial in %s on %d workers, as each alone would give it', (format, workers) => {
  const printed = place.command(
    `solve p.json --trial all --effort 0.1 --workers ${workers} --out all.${format}`,
  );
  expect(printed).toContain('3 of 3 trials are feasible');
  const bytes = readFileSync(place.path(`all.${format}`));
  problems.forEach((problem, trial) =>
    expect(alone[trial]).toMatchObject(parseAllocation(bytes, problem, { trial })),
  );
  if (format !== 'json') {
    const shapes = Object.fromEntries(openArrays(bytes).arrays.map(({ name, shape }) => [name, shape]));
    expect(shapes).toMatchObject({ userBits: [3, 3], phases: [3, 6], beamformers: [3, 2, 3, 4, 5] });
  }
  const { evaluations } = JSON.parse(place.command(`evaluate p.json all.${format} --json`));
  expect(evaluations.map(({ userBits }) => userBits)).toEqual(alone.map(({ userBits }) => userBits));
});

it('holds the phases of a file that has nothing else, one row for each trial', () => {
  const phases = Array.from({ length: 18 }, (_, i) => i / 4);
  writeFileSync(place.path('theta.mat'), writeMat({ theta: { shape: [3, 6], re: phases } }));
  const { solutions } = JSON.parse(
    place.command('solve p.json --trial all --fixed-phases theta.mat --out -'),
  );
  expect(solutions.flatMap((solution) => solution.phases)).toEqual(phases);
});

it('exits with 2 and still writes the file if a trial is not feasible', () => {
  writeFileSync(
    place.path('high.json'),
    problemText({ channels: NUMPY_TRIALS, users: { minBits: 1e6, errorProbability: 1e-6 } }),
  );
  expect(place.run('solve high.json --trial all --effort 0.1 --out high.out.json').status).toBe(2);
  expect(JSON.parse(place.read('high.out.json')).solutions.map(({ status }) => status)).toEqual(
    Array(3).fill('infeasible'),
  );
});

it.each([
  ['solve --trial all', /trial/],
  ['solve p.json --trial all --plot a.svg', /--plot/],
  ['solve p.json --trial all --method irma --objective min-latency', /min-latency/],
])('refuses %s before any work', (line, message) => {
  expect(place.run(line)).toMatchObject({ status: 1, stdout: '', stderr: expect.stringMatching(message) });
});

it('takes a surface and an error from flags, and scores the design on true channels', () => {
  place.command(
    'scenario --subcarriers 2 --surface phase-dependent --channel-error bounded:0.001 --out lossy.json',
  );
  expect(JSON.parse(place.read('lossy.json'))).toMatchObject({
    surface: { type: 'phase-dependent' },
    channelError: { model: 'bounded' },
  });
  place.command('solve lossy.json --objective min-power --out robust.npz');
  const { onDraws } = JSON.parse(place.command('evaluate lossy.json robust.npz --error-draws 50 --json'));
  expect(onDraws).toMatchObject({ draws: 50, missedFraction: 0 });
});
