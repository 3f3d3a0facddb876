import { describe, expect, it } from 'vitest';
import { paperScenario } from '../../src/channel/scenario.js';
import { writeMat } from '../../src/io/arrays/write-mat.js';
import { writeNpz } from '../../src/io/arrays/write-npz.js';
import {
  encodeChannels,
  encodeSolution,
  parseAllocation,
  parseProblem,
  serializeProblem,
} from '../../src/io/index.js';
import { solveIrsUrllc } from '../../src/solve/solve.js';
import { refusal } from '../support/problems.js';
import { CHANNEL_FILES, fixture, NUMPY_TRIALS, problemText, withChannels } from './fixtures.js';

const wide = parseProblem(fixture('wide.problem.json'));

describe('channels.file', () => {
  it.each(CHANNEL_FILES)('$channels.file gives exactly the JSON problem', ({ same, channels }) => {
    expect(serializeProblem(withChannels(channels))).toBe(serializeProblem(parseProblem(fixture(same))));
  });

  it('takes the trial from the options before the file', () => {
    const text = problemText({ channels: { ...NUMPY_TRIALS, trial: 0 } });
    expect(serializeProblem(parseProblem(text, { readFile: fixture, trial: 1 }))).toBe(
      serializeProblem(wide),
    );
    expect(serializeProblem(parseProblem(text, { readFile: fixture }))).not.toBe(serializeProblem(wide));
  });

  it('leaves out a link that is null', () => {
    expect(Object.keys(withChannels({ file: 'octave-v7.mat', direct: null }).channels)).toEqual([
      'bsToIrs',
      'irsToUser',
    ]);
  });

  const swapped = { axes: ['Q', 'M', 'L', 'N'] };
  const shortTrials = { variable: 'Hr', axes: ['K', 'L', 'trial', 'M'] };
  it.each([
    [
      { file: 'numpy-trials.npz' },
      'channels',
      /bsToIrs \[Q, L, M, N\].*holds Hd \[3, 2, 3, 4, 5\], G \[6, 5, 4, 2\]/,
    ],
    [
      { file: 'numpy-trials.npz', direct: 'Hd' },
      'channels.direct',
      /\[3, 2, 3, 4, 5\], but \[Q, K, L, N\] is wanted/,
    ],
    [{ file: 'numpy-narrow.npz', direct: 'Hr' }, 'channels.direct', /has shape \[3, 6\]/],
    [
      { file: 'octave-v7.mat', bsToIrs: swapped },
      'channels.bsToIrs',
      /agree on L.*holds.*bsToIrs \[2, 4, 6, 5\]/,
    ],
    [{ file: 'octave-v7.mat', direct: 'drect' }, 'channels.direct', /did you mean "direct"\? The file holds/],
    [{ file: 'octave-v7.mat', direct: 'options' }, 'channels.direct', /a struct; name one of its fields/],
    [{ file: 'octave-v7.mat', direct: 'cells' }, 'channels.direct', /a cell array/],
    [{ file: 'octave-v7.mat', direct: 'nothing' }, 'channels.direct', /no axis may be empty/],
    [{ file: 'scipy-plain.mat', direct: 'eye' }, 'channels.direct', /full\(x\)/],
    [{ file: 'numpy-mixed.npz', direct: 'pickled' }, 'channels.direct', /never evaluated/],
    [{ file: 'numpy-mixed.npz', direct: 'half' }, 'channels.direct', /astype\(complex\)/],
    [{ file: 'octave-v7.mat', direct: { axes: ['Q', 'Q'] } }, 'channels.direct.axes', /repeats/],
    [{ file: 'octave-v7.mat', direct: { axes: ['M'] } }, 'channels.direct.axes[0]', /Q, K, L, N, trial/],
    [{ file: 'octave-v7.mat', trial: 0 }, 'channels.trial', /no link has a trial axis/],
    [NUMPY_TRIALS, 'channels.trial', /is missing.*from 0 to 2/],
    [{ ...NUMPY_TRIALS, trial: 3 }, 'channels.trial', /from 0 to 2, but is 3/],
    [{ ...NUMPY_TRIALS, irsToUser: shortTrials }, 'channels.irsToUser', /agree on L/],
    [{ file: 'octave-text.mat' }, 'channels.file', /text format.*save\('-v7', 'file.mat'\)/],
    [{ file: 'octave-binary.mat' }, 'channels.file', /binary format.*save\('-v7'/],
    [{ file: 'octave-hdf5.mat' }, 'channels.file', /HDF5.*save\('-v7'/],
    [{ file: 'octave-v4.mat' }, 'channels.file', /-v4/],
    [{ file: 'numpy-single-array.npy' }, 'channels', /holds/],
    [{ file: 'absent.mat' }, 'channels.file', /"absent.mat": it cannot be read/],
  ])('never guesses: %j', (channels, path, message) => {
    const error = refusal(() => withChannels(channels));
    expect(error.path).toBe(path);
    expect(error.message).toMatch(message);
  });

  it('does not take a misnamed direct link for a blocked one', () => {
    const { direct, ...surface } = wide.channels;
    const error = refusal(() => withChannels({ file: 'a.mat' }, writeMat({ Direct: direct!, ...surface })));
    expect(error.message).toContain('did you mean "Direct"?');
  });

  it("places a NaN by the indices of the file's own language", () => {
    const direct = { shape: [1, 2, 1, 2], re: [1, 1, NaN, 1] };
    expect(refusal(() => withChannels({ file: 'a' }, writeMat({ direct }))).message).toContain(
      'direct(1, 2, 1, 1) holds NaN',
    );
    expect(refusal(() => withChannels({ file: 'a' }, writeNpz({ direct }))).message).toContain(
      'direct[0, 1, 0, 0] holds NaN',
    );
  });

  it('says how to reach the file without readFile', () => {
    expect(refusal(() => parseProblem(problemText({ channels: { file: 'a.mat' } }))).message).toContain(
      'readFile',
    );
  });
});

describe.each(['mat', 'npz'] as const)('writing %s', (format) => {
  it.each([{ antennas: 2 }, { antennas: 1, elements: 1 }, { elements: 0 }])(
    'round-trips with %o',
    (sizes) => {
      const problem = paperScenario({ subcarriers: 3, elements: 5, minBits: 0, ...sizes });
      const text = serializeProblem(problem, { channelsFile: 'channels' });
      expect(parseProblem(text, { readFile: () => encodeChannels(problem, format) })).toEqual(problem);
      const solution = solveIrsUrllc(problem);
      const { phases, beamformers } = solution;
      expect(parseAllocation(encodeSolution(solution, format), problem)).toEqual({ phases, beamformers });
    },
  );
});

describe('an allocation made elsewhere', () => {
  const problem = paperScenario({ stations: 1, subcarriers: 1, users: 2, antennas: 3, elements: 2 });
  const theta = { shape: [1, 2], re: [0.5, -1] };
  const W = { shape: [3, 2], re: [1, 4, 2, 5, 3, 6] };
  const layout = { phases: 'theta', beamformers: { variable: 'W', axes: ['N', 'K'] } };

  it('is read under its own names and axes, with phases in a row', () => {
    const { phases, beamformers } = parseAllocation(writeMat({ theta, W }), problem, layout);
    expect([phases, [...beamformers.re]]).toEqual([[0.5, -1], [1, 2, 3, 4, 5, 6]]); // prettier-ignore
  });

  it('is read from JSON without a format', () => {
    const text = JSON.stringify({ phases: [1, 2], beamformers: { ...W, shape: [1, 2, 1, 3] }, mine: 1 });
    expect(parseAllocation(Buffer.from(text), problem).phases).toEqual([1, 2]);
  });

  it('is refused with reflection coefficients for phases, or with the wrong axes', () => {
    const complex = writeMat({ theta: { ...theta, im: [1, 0] }, W });
    expect(refusal(() => parseAllocation(complex, problem, layout)).message).toContain('angle(phi)');
    const error = refusal(() =>
      parseAllocation(writeMat({ theta, W }), problem, { ...layout, beamformers: 'W' }),
    );
    expect(error.message).toMatch(/\[3, 2, 1, 1\], but the channels call for \[1, 2, 1, 3\]/);
  });
});
