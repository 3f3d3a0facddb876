import { once } from 'node:events';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { writeNpz } from '../../src/io/arrays/write-npz.js';
import { runStudy } from '../../src/study/index.js';
import { fixture, NUMPY_TRIALS, problemText } from '../io/fixtures.js';
import { ROOT, until, Workplace } from './command.js';

const place = new Workplace();
afterAll(place.remove);

const study = {
  scenario: { subcarriers: 4, antennas: 2, elements: 16 },
  sweep: { parameter: 'maxPowerDbm', values: [35, 45] },
  trials: 12,
};
const writeStudy = (name: string, fields: object) =>
  writeFileSync(place.path(name), JSON.stringify({ format: 'irs-urllc/study', version: 1, ...fields }));
const results = (folder: string) =>
  ['summary.csv', 'trials.csv', 'chart.svg'].map((file) => place.read(`${folder}/${file}`));

beforeAll(() => {
  writeStudy('study.json', study);
  place.command('sweep study.json --out plain --workers 1');
});

it('gives the same files on three workers, with a bar and the time taken', () => {
  const { status, stdout, stderr } = place.run('sweep study.json --out three --workers 3');
  expect(status).toBe(0);
  expect(stderr).toMatch(/\[#{30}\] 24\/24 trials in /);
  expect(stdout).toMatch(/maxPowerDbm +scheme +meanBits/);
  expect(results('three')).toEqual(results('plain'));
});

it.each([
  ['SIGKILL', null],
  ['SIGINT', 130],
] as const)('resumes after %s', async (signal, status) => {
  const line = `sweep study.json --out ${signal} --workers 2`;
  const journal = `${signal}/journal/shard-1-of-1.jsonl`;
  const child = place.start(line);
  await until('a trial is kept', () => existsSync(place.path(journal)) && place.read(journal).includes(']}'));
  child.kill(signal);
  expect((await once(child, 'exit'))[0]).toBe(status);
  expect(existsSync(place.path(signal, 'summary.csv'))).toBe(false);
  expect(place.run(line).stderr).toMatch(/Resuming: \d+ of 24/);
  expect(results(signal)).toEqual(results('plain'));
});

it('merges shards that ran at the same time, once all are there', async () => {
  const shards = (...indices: number[]) =>
    Promise.all(
      indices.map((i) =>
        once(place.start(`sweep study.json --out parts --workers 1 --shard ${i}/3`), 'exit'),
      ),
    );
  await shards(1, 3);
  expect(place.run('merge parts')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('shard 2/3 is missing'),
  });
  await shards(2);
  place.command('merge parts');
  expect(results('parts')).toEqual(results('plain'));
});

it.each([
  ['sweep study.json --out plain --seed 2', /plain: holds a different study/],
  ['reproduce power --out plain', /plain: holds a different study/],
  ['reproduce convergence --out plain', /plain: holds a different study/],
  ['sweep study.json --out plain --shard 0/4', /from 1 to n/],
  ['sweep study.json --out plain --workers 0', /--workers: must be/],
  ['sweep study.json --out study.json', /study.json: cannot be written/],
  ['merge node_modules', /holds no study/],
])('%s is refused', (line, message) => {
  const before = place.snapshot('plain');
  expect(place.run(line)).toMatchObject({ status: 1, stderr: expect.stringMatching(message) });
  expect(place.snapshot('plain')).toEqual(before);
});

it("finds a study's own channels beside it", () => {
  mkdirSync(place.path('own'));
  writeFileSync(place.path('own/p.json'), problemText({ channels: NUMPY_TRIALS }));
  writeFileSync(place.path('own/numpy-trials.npz'), fixture('numpy-trials.npz'));
  writeStudy('own/study.json', {
    problem: 'p.json',
    sweep: { parameter: 'minBits', values: 10 },
    schemes: 'no-irs',
    trials: 3,
  });
  place.command('sweep own/study.json --out own --workers 2');
  expect(place.csv('own/summary.csv')).toMatchObject([{ x: '10', feasibleFraction: '1', trials: '3' }]);
});

it.each([
  ['commonjs', 'require'],
  ['module', 'await import'],
])('runs the pool and draws a chart from %s', async (type, load) => {
  const small = { ...study, trials: 2 };
  const script = `(async () => {
    const result = await (${load}('irs-urllc/study')).runStudy(${JSON.stringify(small)}, { workers: 2 });
    console.log(JSON.stringify([result.summary, await (${load}('irs-urllc/plot')).sweepChart(result)]));
  })()`;
  const [summary, svg] = JSON.parse(
    place.execute(process.execPath, [`--input-type=${type}`, '--eval', script]),
  );
  expect(summary).toEqual((await runStudy(small)).summary);
  expect(svg).toMatch(/^<svg/);
});

it('says in the last line of each stream that trials failed', () => {
  // The second draw is not finite.
  const direct = { shape: [2], re: [1e-6, NaN], im: [0, 0] };
  writeFileSync(place.path('gap.npz'), writeNpz({ direct }));
  const users = { minBits: 0, errorProbability: 0.1 };
  writeFileSync(
    place.path('gap.json'),
    problemText({ maxPowerW: 1, users, channels: { file: 'gap.npz', direct: { axes: ['trial'] } } }),
  );
  writeStudy('gaps.json', { problem: 'gap.json', sweep: study.sweep, schemes: 'proposed', trials: 2 });
  const LAST = /warning: 2 of the \d trial results failed[^\n]*\n$/;
  for (const line of ['sweep gaps.json --out gaps --shard 2/2', 'sweep gaps.json --out gaps', 'merge gaps']) {
    const { stdout, stderr } = place.run(line);
    const joined = place.execute('sh', ['-c', `irs-urllc ${line} 2>&1 || true`]);
    for (const output of [stdout, stderr, joined]) expect(output).toMatch(LAST);
    expect(joined.match(/warning/g)).toHaveLength(1);
  }
});

it.each(['docs/studies.md', 'examples/study.sbatch'])('%s takes the job from "id;cluster"', (file) => {
  const lines = readFileSync(join(ROOT, file), 'utf8').match(/job=\$\(sbatch.*|sbatch --dependency.*/g)!;
  const mock = 'sbatch() { if [ "$1" = --parsable ]; then echo "42;west"; else echo "$1"; fi; }';
  expect(place.execute('sh', ['-c', [mock, ...lines].join('\n')])).toBe('--dependency=afterany:42\n');
});
