// The command where memory is short, and on files that are too large.
import { spawnSync } from 'node:child_process';
import { mkdirSync, truncateSync, writeFileSync } from 'node:fs';
import { afterAll, describe, expect, it } from 'vitest';
import { FILE_LIMITS } from '../../src/io/index.js';
import { mergeStudy } from '../../src/study/index.js';
import { CLI, Workplace } from './command.js';

const place = new Workplace();
afterAll(place.remove);
const writeStudy = (name: string, fields: object) =>
  writeFileSync(place.path(name), JSON.stringify({ format: 'irs-urllc/study', version: 1, ...fields }));
const sweep = { parameter: 'maxPowerDbm', values: [35, 45] };
writeStudy('study.json', {
  scenario: { subcarriers: 4, antennas: 2 },
  sweep,
  schemes: 'proposed',
  trials: 4,
});
const SMALL = '--subcarriers 2 --antennas 2 --elements 4 --min-bits 0';

describe.runIf(process.platform === 'linux')('under ulimit -v', () => {
  const limited = (kilobytes: number, line: string) =>
    spawnSync('sh', ['-c', `ulimit -v ${kilobytes} && exec "$0" "$1" ${line}`, process.execPath, CLI], {
      cwd: place.folder,
      encoding: 'utf8',
    });
  // Too little for WebAssembly's memory on any version of Node.
  const TIGHT = 3_000_000;
  const NOTE = /plain JavaScript kernels.*ulimit -v 3000000.*raise it/;

  it.each(['', '--method irma --max-iterations 2'])('solve %s falls back, and says so', (flags) => {
    expect(limited(TIGHT, `solve ${SMALL} ${flags}`)).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/^feasible.*backend plain/),
      stderr: expect.stringMatching(NOTE),
    });
  });

  it('refuses a faulty --workers even where it would not be used', () => {
    const { status, stderr } = limited(TIGHT, `solve ${SMALL} --workers 0`);
    expect([status, stderr]).toEqual([1, expect.stringMatching(/error: --workers/)]);
  });

  it.each([8_000_000, 16_000_000])(
    '%d loses no trial, and gives one answer on any number of workers',
    (limit) => {
      const [one, eight] = [1, 8].map((workers) => {
        expect(limited(limit, `sweep study.json --out ${limit}-${workers} --workers ${workers}`).status).toBe(
          0,
        );
        return place.csv(`${limit}-${workers}/trials.csv`);
      });
      expect(one.map(({ status }) => status)).toEqual(Array(8).fill('feasible'));
      expect(eight).toEqual(one);
    },
  );

  it('a study says that it fell back, and a merge that its shards differ', async () => {
    const { stderr } = limited(TIGHT, 'sweep study.json --out parts --shard 1/2 --workers 64');
    expect(stderr).toMatch(NOTE);
    expect((await mergeStudy(place.path('parts'), { partial: true })).backend).toBe('plain');
    place.command('sweep study.json --out parts --shard 2/2');
    expect(place.run('merge parts --out joined').stderr).toContain('plain kernels and others on SIMD');
    expect((await mergeStudy(place.path('joined'))).backend).toBe('mixed');
  });

  it('memory that cannot be had is an input error', () => {
    expect(limited(1_800_000, 'solve -q --elements 4096 --subcarriers 1600')).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/^error: .*more memory than the system gives.*ulimit -v/),
    });
  });
});

describe('JSON past the limit is refused by its size', () => {
  mkdirSync(place.path('folder/journal'), { recursive: true });
  for (const name of ['big.json', 'folder/journal/manifest.json']) {
    writeFileSync(place.path(name), '{');
    // Sparse, and more than Node could read at once.
    truncateSync(place.path(name), 5 * 2 ** 30);
  }
  writeStudy('own.json', { problem: 'big.json', sweep, trials: 1 });
  place.command(`scenario ${SMALL} --out p.json`);

  it.each([
    'solve big.json',
    'solve p.json --start big.json',
    'solve p.json --fixed-phases big.json',
    'evaluate p.json big.json',
    'scenario big.json',
    'sweep big.json --out none',
    'sweep own.json --out none',
    'merge folder',
  ])('%s', (line) => {
    expect(place.run(line)).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/\.json: the JSON file takes 5120 MiB, past the limit of 500 MiB/),
    });
  });

  it('but not an array file of that size', () => {
    place.command('solve p.json --out padded.mat');
    truncateSync(place.path('padded.mat'), 5 * 2 ** 30);
    expect(place.run('evaluate p.json padded.mat').stderr).toContain(
      `past the limit of ${Math.ceil(FILE_LIMITS.arrayBytes / 2 ** 20)} MiB`,
    );
  });

  it.skipIf(process.platform === 'win32')('and a pipe once that much has come', () => {
    expect(() => place.execute('sh', ['-c', 'yes | irs-urllc solve -'])).toThrow('past the limit of 500 MiB');
  });

  it('while a pipe of several blocks is read whole', () => {
    const padded = place.read('p.json').replace('{', `{${' '.repeat(3 * 2 ** 20)}`);
    expect(place.run('solve - --out -', padded).stdout).toBe(place.command('solve p.json --out -'));
  });
});
