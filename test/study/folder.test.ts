import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { mergeStudy, runStudy } from '../../src/study/index.js';
import { Workplace } from '../cli/command.js';
import { fixture, NUMPY_TRIALS, problemText } from '../io/fixtures.js';

const place = new Workplace();
afterAll(place.remove);

const study = {
  scenario: { subcarriers: 2, antennas: 2, elements: 12, ricianFactor: Infinity },
  sweep: { parameter: 'maxPowerDbm', values: [40, 45] },
  schemes: ['proposed', 'random-phases'] as const,
  trials: 4,
};
const JOURNAL = 'journal/shard-1-of-1.jsonl';
const run = (folder: string, options = {}) => runStudy(study, { out: place.path(folder), ...options });
const shard = (folder: string, index: number, count: number) => run(folder, { shard: { index, count } });
const tables = (folder: string) =>
  ['summary.csv', 'trials.csv'].map((file) => place.read(`${folder}/${file}`));

/** Runs again, and returns how many trials were found done. */
async function resume(folder: string): Promise<number> {
  const counts: number[] = [];
  await run(folder, { onProgress: ({ done }: { done: number }) => counts.push(done) });
  return counts[0];
}

beforeAll(() => run('plain'));

it('writes the two tables', () => {
  const [summary, trials] = tables('plain').map((text) => text.trim().split('\n'));
  expect([summary[0], summary.length]).toEqual(['x,scheme,meanBits,ci95Bits,feasibleFraction,trials', 1 + 4]);
  expect([trials[0], trials.length]).toEqual([
    'x,trial,seed,scheme,status,bits,error,objectiveValue,powerW,userBits0,userBits1',
    1 + 16,
  ]);
});

it('resumes from a journal cut anywhere in a line', async () => {
  const journal = place.read(`plain/${JOURNAL}`);
  const seventhEnds = journal.lastIndexOf('\n');
  await run('torn');
  for (const [length, done] of [
    [0, 0],
    [seventhEnds - 1, 6],
    [seventhEnds, 7],
    [seventhEnds + 1, 7],
    [journal.length - 9, 7],
  ]) {
    writeFileSync(place.path('torn', JOURNAL), journal.slice(0, length));
    expect(await resume('torn')).toBe(done);
    expect(await resume('torn')).toBe(8);
    expect(tables('torn')).toEqual(tables('plain'));
  }
});

it('tries a failed trial again on resuming', async () => {
  await run('failed');
  const failure = '{"status":"failed","error":"out of memory"}';
  writeFileSync(
    place.path('failed', JOURNAL),
    place.read(`failed/${JOURNAL}`).replace(/\{"status[^}]*\}/, failure),
  );
  expect((await mergeStudy(place.path('failed'))).failures).toBe(1);
  expect(tables('failed')[1]).toContain('proposed,failed,,out of memory');
  expect(await resume('failed')).toBe(7);
  expect(tables('failed')).toEqual(tables('plain'));
});

it('takes the same study in other words', async () => {
  const reworded = {
    seed: 1,
    ...study,
    scenario: Object.fromEntries(Object.entries(study.scenario).reverse()),
  };
  const before = place.snapshot('plain');
  await runStudy(reworded, { out: place.path('plain') });
  expect(place.snapshot('plain')).toEqual(before);
});

it.each([
  [{ seed: 2 }, 'seed is 1 there, but 2 here'],
  [{ trials: 3 }, 'trials is 4 there, but 3 here'],
  [{ solver: { effort: 2 } }, 'solver.effort is not given there, but 2 here'],
  [{ sweep: { ...study.sweep, values: [40, 46] } }, 'sweep.values[1] is 45 there'],
])('refuses a folder with a different study, untouched: %j', async (change, words) => {
  const before = place.snapshot('plain');
  await expect(runStudy({ ...study, ...change }, { out: place.path('plain') })).rejects.toThrow(words);
  expect(place.snapshot('plain')).toEqual(before);
});

it("refuses to overwrite someone else's summary", async () => {
  mkdirSync(place.path('theirs'));
  writeFileSync(place.path('theirs/summary.csv'), 'mine');
  await expect(run('theirs')).rejects.toThrow('holds a summary.csv that is not from this study');
  expect(place.snapshot('theirs')).toEqual({ 'summary.csv': 'mine' });
});

it('refuses to resume once the channels have changed', async () => {
  writeFileSync(place.path('p.json'), problemText({ channels: NUMPY_TRIALS }));
  writeFileSync(place.path('numpy-trials.npz'), fixture('numpy-trials.npz'));
  const own = { ...study, scenario: undefined, problem: place.path('p.json'), trials: 1 };
  const options = { out: place.path('own'), readFile: (name: string) => readFileSync(name) };
  await runStudy(own, options);
  writeFileSync(place.path('numpy-trials.npz'), 'x', { flag: 'a' });
  await expect(runStudy(own, options)).rejects.toThrow('holds a different study (problem');
});

it('names the missing shards, and counts overlapping ones once', async () => {
  await shard('parts', 2, 3);
  await expect(mergeStudy(place.path('parts'))).rejects.toThrow(
    'shards 1/3, 3/3 are missing or unfinished (5 of 8 trials)',
  );
  expect(place.snapshot('parts')).not.toHaveProperty(['summary.csv']);
  const partial = await mergeStudy(place.path('parts'), { partial: true });
  expect(partial.summary.map(({ trials }) => trials)).toEqual([1, 1, 2, 2]);

  for (const index of [1, 2]) await shard('others', index, 2);
  const folders = ['parts', 'others', 'parts'].map((folder) => place.path(folder));
  await mergeStudy(folders, { out: place.path('joined') });
  expect(tables('joined')).toEqual(tables('plain'));
  expect(await resume('joined')).toBe(8);
});

it('allows more shards than trials', async () => {
  for (let index = 1; index <= 10; index++) await shard('many', index, 10);
  await mergeStudy(place.path('many'));
  expect(tables('many')).toEqual(tables('plain'));
});

it('never merges different studies', async () => {
  await runStudy({ ...study, seed: 9 }, { out: place.path('ninth') });
  const folders = [place.path('plain'), place.path('ninth')];
  await expect(mergeStudy(folders, { out: place.path('mixed') })).rejects.toThrow(
    'seed is 9 there, but 1 here',
  );
  copyFileSync(place.path('plain', JOURNAL), place.path('ninth/journal/shard-1-of-2.jsonl'));
  await expect(mergeStudy(place.path('ninth'))).rejects.toThrow('holds trials of a different study');
});
