import {
  chmodSync,
  chownSync,
  existsSync,
  linkSync,
  mkdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { parseSolution } from '../../src/io/index.js';
import { Workplace } from './command.js';

const place = new Workplace();
afterAll(place.remove);
const bytesOf = (name: string) => readFileSync(place.path(name));
const study = {
  problem: 'p.json',
  sweep: { parameter: 'minBits', values: [1, 2] },
  schemes: 'proposed',
  trials: 1,
};

beforeAll(() => {
  writeFileSync(place.path('options.json'), '{ "subcarriers": 2, "antennas": 2, "minBits": 1 }');
  writeFileSync(
    place.path('study.json'),
    JSON.stringify({ format: 'irs-urllc/study', version: 1, ...study }),
  );
  place.command('scenario options.json --out p.json --channels h.mat');
  place.command('solve p.json --out s.json');
  place.command('sweep study.json --out results');
});

it.each([
  ['solve p.json --out alias.mat', 'alias.mat', 'h.mat'],
  ['solve p.json --out alias.json', 'alias.json', 'p.json'],
  ['solve p.json --start s.json --plot alias.svg', 'alias.svg', 's.json'],
  ['solve p.json --fixed-phases s.json --plot alias.svg', 'alias.svg', 's.json'],
  ['solve p.json --out s.json --plot alias.svg', 'alias.svg', 's.json'],
  ['evaluate p.json s.json --plot alias.svg', 'alias.svg', 's.json'],
  ['scenario options.json --out alias.json', 'alias.json', 'options.json'],
  ['sweep study.json --out results', 'results/chart.svg', 'h.mat'],
  ['sweep study.json --out results', 'results/journal/shard-1-of-9.jsonl', 'study.json'],
  ['merge results', 'results/summary.csv', 'results/journal/manifest.json'],
])('%s is refused if %s is a link to %s', (line, alias, original) => {
  const before = bytesOf(original);
  for (const link of [linkSync, symlinkSync]) {
    rmSync(place.path(alias), { force: true });
    link(place.path(original), place.path(alias));
    const { status, stderr } = place.run(line);
    rmSync(place.path(alias));
    expect([status, bytesOf(original)]).toEqual([1, before]);
    expect(stderr).toContain('is already read or written by this command as ');
  }
});

it('protects a problem that comes on standard input', () => {
  expect(() => place.execute('sh', ['-c', 'irs-urllc solve - --out p.json < p.json'])).toThrow(
    'is already read',
  );
});

it('refuses two new outputs that are one file', () => {
  mkdirSync(place.path('real'));
  symlinkSync('real', place.path('linked'));
  symlinkSync('new.json', place.path('dangling.svg'));
  for (const flags of ['--out real/a.svg --plot linked/a.svg', '--out new.json --plot dangling.svg']) {
    expect(place.run(`solve p.json ${flags}`)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('is already'),
    });
  }
});

it('refuses names that differ in letter case just where the file system takes them for one', () => {
  const foldsCase = existsSync(place.path('P.JSON'));
  expect(place.run('solve p.json --out Case.svg --plot case.svg').status).toBe(foldsCase ? 1 : 0);
});

it.each(['--start', '--fixed-phases'])('lets %s and --out name one solution', (flag) => {
  expect(place.run(`solve p.json ${flag} s.json --out s.json`).status).toBe(0);
});

it.skipIf(process.platform === 'win32')(
  'keeps the mode and owner of a replaced file, whatever the umask',
  () => {
    const commands = 'irs-urllc solve p.json --out kept.json && irs-urllc sweep study.json --out kept';
    place.execute('sh', ['-c', commands]);
    const files = ['kept.json', 'kept/summary.csv', 'kept/trials.csv', 'kept/chart.svg'].map((name) =>
      place.path(name),
    );
    const permissions = () =>
      files.map((file) => statSync(file)).map(({ mode, uid, gid }) => [mode, uid, gid]);
    files.forEach((file, i) => {
      if (process.getuid!() === 0) chownSync(file, 1234, 4321);
      chmodSync(file, [0o664, 0o600, 0o666, 0o640][i]);
    });
    const before = permissions();
    for (const umask of ['077', '000']) {
      place.execute('sh', ['-c', `umask ${umask} && ${commands}`]);
      expect(permissions()).toEqual(before);
    }
  },
);

it('warns when JSON goes to a name of another format', () => {
  expect(place.run('solve p.json -q --out s.csv').stderr).toMatch(/^warning: s.csv is written as JSON/);
  expect(parseSolution(place.read('s.csv')).status).toBe('feasible');
  expect(place.run('scenario options.json --out p.h5').stderr).toMatch(/^warning: p.h5 is written as JSON/);
  for (const name of ['t.JSON', 't', 't-0.5', 't.npz'])
    expect(place.run(`solve p.json -q --out ${name}`).stderr).toBe('');
});

it("says when it solves the paper's scenario", () => {
  expect(place.run('solve -q --subcarriers 2').stderr).toContain("solving the paper's scenario");
});
