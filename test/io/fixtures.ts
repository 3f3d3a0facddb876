// The files that test/fixtures/files/make.py writes, and how a problem file describes each.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseProblem } from '../../src/io/index.js';

export const FIXTURES = fileURLToPath(new URL('../fixtures/files', import.meta.url));
export const fixture = (name: string) => readFileSync(join(FIXTURES, name));

export const NUMPY_TRIALS = {
  file: 'numpy-trials.npz',
  direct: { variable: 'Hd', axes: ['trial', 'Q', 'K', 'L', 'N'], conjugated: true },
  bsToIrs: { variable: 'G', axes: ['M', 'N', 'L', 'Q'] },
  irsToUser: { variable: 'Hr', axes: ['K', 'trial', 'L', 'M'] },
};

type ChannelFields = { file: string } & Record<string, unknown>;

const NESTED = { direct: 'ch.g', bsToIrs: 'A{2}', irsToUser: 'H{:}' };

/** More ways to reach the channels of wide.problem.json. Some need the reader of MAT v7.3, or several files. */
export const LAYOUTS = [
  { file: 'hdf5-nested.mat', ...NESTED },
  {
    file: 'hdf5-nested.mat',
    ...NESTED,
    trial: 1,
    direct: { variable: 'trials', axes: ['Q', 'K', 'L', 'N', 'trial'] },
  },
  { file: 'hdf5-nested.mat', ...NESTED, direct: { variable: 'trials', axes: ['Q', 'K', 'L', 'N', 1] } },
  { file: 'octave-v7.mat', direct: { file: 'numpy-direct.npy', axes: ['Q', 0, 'K', 'L', 'N'] } },
  {
    direct: { file: 'numpy-trials.npz', ...NUMPY_TRIALS.direct, axes: [1, 'Q', 'K', 'L', 'N'] },
    bsToIrs: { file: 'scipy-nested.mat', variable: 'A{2}' },
    irsToUser: { file: 'numpy-plain.npz' },
  },
];

export const CHANNEL_FILES: { same: string; channels: ChannelFields }[] = [
  ...[
    { file: 'scipy-plain.mat' },
    { file: 'scipy-compressed-single.mat' },
    { file: 'scipy-nested.mat', ...NESTED },
    { file: 'big-endian.mat' },
    { file: 'octave-v6.mat' },
    { file: 'octave-v7.mat' },
    { file: 'numpy-plain.npz' },
    { file: 'numpy-mixed.npz' },
    { file: 'numpy-zip64.npz' },
    { ...NUMPY_TRIALS, trial: 1 },
    {
      file: 'octave-trials.mat',
      trial: 1,
      direct: { variable: 'Hd', axes: ['N', 'K', 'L', 'Q', 'trial'] },
      bsToIrs: { variable: 'G', axes: ['M', 'N', 'L', 'Q'] },
      irsToUser: { variable: 'Hr', axes: ['K', 'L', 'M', 'trial'], conjugated: true },
    },
  ].map((channels) => ({ same: 'wide.problem.json', channels })),
  ...[
    { file: 'scipy-narrow.mat' },
    { file: 'octave-narrow.mat' },
    {
      file: 'numpy-narrow.npz',
      bsToIrs: { variable: 'G', axes: 'M' },
      irsToUser: { variable: 'Hr', axes: ['K', 'M'] },
    },
  ].map((channels) => ({ same: 'narrow.problem.json', channels })),
];

/** The text of the fixtures' problem with some fields changed. */
export function problemText(changes: object): string {
  return JSON.stringify({ ...JSON.parse(fixture('wide.problem.json').toString()), ...changes });
}

export function withChannels(channels: object, bytes?: Uint8Array) {
  return parseProblem(problemText({ channels }), { readFile: (name) => bytes ?? fixture(name) });
}
