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

export const CHANNEL_FILES: { same: string; channels: ChannelFields }[] = [
  ...[
    { file: 'scipy-plain.mat' },
    { file: 'scipy-compressed-single.mat' },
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
