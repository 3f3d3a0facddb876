import { existsSync, lstatSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, describe, expect, it } from 'vitest';
import { paperScenario } from '../../src/channel/scenario.js';
import { parseProblem, parseSolution, serializeProblem } from '../../src/io/index.js';
import { solveIrsUrllc } from '../../src/solve/solve.js';
import { problemText } from '../io/fixtures.js';
import { ROOT, Workplace } from './command.js';

const place = new Workplace();
afterAll(place.remove);
const problem = paperScenario({ subcarriers: 4, antennas: 2, elements: 16 });
writeFileSync(place.path('p.json'), serializeProblem(problem));

it('has --help and --version', () => {
  expect(place.run('--version').stdout.trim()).toBe(
    JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8')).version,
  );
  expect(place.run('--help')).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/solve[^]*sweep[^]*Exit status/),
  });
  expect(place.run('solve --help').stdout).toContain('--time-limit-ms');
});

describe('solve', () => {
  it("solves the paper's scenario, with a table on stdout and progress on stderr", () => {
    const { status, stdout, stderr } = place.run('solve');
    expect(status).toBe(0);
    expect(stdout).toMatch(/^feasible: [\d.]+ bits.*simd[^]*user +bits[^]*station +powerW/);
    expect(stderr).toContain('Q=2, K=2, N=4, L=32, M=20');
  });

  it("writes the library's answer through a link, and a chart", () => {
    writeFileSync(place.path('real.json'), 'old');
    symlinkSync('real.json', place.path('link.json'));
    expect(place.run('solve p.json --seed 7 --effort 2 --out link.json --plot s.svg -q')).toMatchObject({
      status: 0,
      stderr: '',
    });
    expect(parseSolution(place.read('real.json')).phases).toEqual(
      solveIrsUrllc(problem, { seed: 7, effort: 2 }).phases,
    );
    expect(lstatSync(place.path('link.json')).isSymbolicLink()).toBe(true);
    expect(place.read('s.svg')).toMatch(/^<svg[^]*SINR/);
  });

  it('works in a pipe, and within a time limit', () => {
    const { stdout } = place.run('solve - --out - --effort 10000 --time-limit-ms 50', place.read('p.json'));
    expect(parseSolution(stdout).stopReason).toBe('time-limit');
  });

  it('says how many starts agree, and suggests more effort when only one did', () => {
    expect(place.run('solve p.json --effort 2').stdout).toMatch(
      /^\d+ independent starts reached this value\.$/m,
    );
    writeFileSync(place.path('one.json'), serializeProblem(paperScenario({ users: 1, subcarriers: 4 })));
    expect(place.run('solve one.json --effort 0.01').stdout).toMatch(/Only one start .*: try --effort 1\.$/m);
  });

  it('shows each iteration of Algorithm 1', () => {
    const { stderr } = place.run(
      'solve --subcarriers 2 --antennas 2 --elements 4 --min-bits 0 --method irma --max-iterations 3',
    );
    expect(stderr.match(/^iteration \d: .*rank residual.*slack/gm)).toHaveLength(3);
  });

  it('exits with 2 and still writes the file when a floor is out of reach', () => {
    const { status, stdout } = place.run('solve --subcarriers 2 --min-bits 1e6 --out hopeless.json');
    expect([status, parseSolution(place.read('hopeless.json')).status]).toEqual([2, 'infeasible']);
    expect(stdout).toMatch(/Missed users\[0\].minBits.*no allocation can give more than/);
  });

  it.each(['mat', 'npz'])('writes .%s, which evaluate scores and --start refines', (format) => {
    const bits = (output: string) => Number(/^feasible: ([\d.]+)/.exec(output)![1]);
    const rough = bits(place.command(`solve p.json --fixed-phases random --out rough.${format}`));
    expect(bits(place.command(`evaluate p.json rough.${format}`))).toBe(rough);
    expect(bits(place.command(`solve p.json --start rough.${format} --out rough.${format}`))).toBeGreaterThan(
      rough,
    );
  });

  writeFileSync(place.path('dbm.json'), problemText({ noisePowerW: -90 }));
  writeFileSync(place.path('lost.json'), problemText({ channels: { file: 'lost.mat' } }));
  it.each([
    ['solve dbm.json', /dbm.json: noisePowerW: .*dBm/],
    ['solve absent.json', /absent.json: cannot be read: no such file/],
    ['solve node_modules', /node_modules: cannot be read/],
    ['solve lost.json', /channels.file: "lost.mat": cannot be read/],
    ['solve channels.mat', /not a whole problem/],
    ['solve p.json --seed 1.5', /--seed: must be a whole number/],
    ['solve p.json --seed one', /--seed.*Give a number/],
    ['solve p.json --method fast', /auto, manifold, irma/],
    ['solve p.json --max-iterations 3', /--max-iterations: .*irma/],
    ['solve p.json --sed 3', /unknown option/],
    ['solve p.json --elements 3', /--elements: .*not a problem file/],
    ['solve --elements -3', /--elements: must be/],
    ['solve p.json --start dbm.json', /dbm.json: format/],
    ['solve p.json --plot nowhere/s.svg', /folder does not exist/],
    ['solve p.json --plot s.jpg', /\.svg/],
  ])('%s exits with 1, one message, and the output whole', (line, message) => {
    writeFileSync(place.path('kept.json'), 'precious');
    const { status, stdout, stderr } = place.run(`${line} --out kept.json -q`);
    expect([status, stdout, place.read('kept.json')]).toEqual([1, '', 'precious']);
    expect(stderr).toMatch(message);
    expect(stderr).not.toMatch(/\n\s+at /);
  });

  it('never writes over its own problem', () => {
    expect(place.run('solve p.json --out ./p.json').status).toBe(1);
    expect(place.read('p.json')).toBe(serializeProblem(problem));
  });
});

describe('scenario', () => {
  it('draws from a file of options and from flags, with the channels in another folder', () => {
    writeFileSync(place.path('options.json'), '{ "elements": 5, "antennas": 3, "combining": "coherent" }');
    mkdirSync(place.path('drawn'));
    place.command(
      'scenario options.json --elements 6 --set ricianFactor=3 --seed 4 --out drawn/p.json --channels h.npz',
    );
    const drawn = parseProblem(place.read('drawn/p.json'), {
      readFile: (name) => readFileSync(place.path('drawn', name)),
    });
    expect(drawn).toEqual(
      paperScenario({ elements: 6, antennas: 3, combining: 'coherent', ricianFactor: 3, seed: 4 }),
    );
    expect(place.run('solve drawn/p.json').stderr).toContain('N=3, L=32, M=6');
  });

  it('writes nothing when an option is wrong', () => {
    expect(place.run('scenario --set ricanFactor=3 --out no.json').stderr).toContain(
      'did you mean "ricianFactor"',
    );
    expect(existsSync(place.path('no.json'))).toBe(false);
  });
});

it('evaluate exits with 2 on an allocation that misses a constraint, and can print JSON', () => {
  const beamformers = { shape: [2, 2, 4, 2], re: Array(32).fill(2) };
  writeFileSync(place.path('loud.json'), JSON.stringify({ phases: Array(16).fill(0), beamformers }));
  const { status, stdout } = place.run('evaluate p.json loud.json --json');
  expect(status).toBe(2);
  expect(JSON.parse(stdout)).toMatchObject({ feasible: false, stationPowerW: [64, 64] });
});
