import fc from 'fast-check';
import { expect, it } from 'vitest';
import { InputError } from '../../src/input/error.js';
import { enableMat73, openProblem, parseProblem, serializeProblem } from '../../src/io/index.js';
import { refusal } from '../support/problems.js';
import { fixture, LAYOUTS, NUMPY_TRIALS, problemText, withChannels } from './fixtures.js';

const withoutReader = refusal(() => withChannels(LAYOUTS[0]));
await enableMat73();

it('says how to load the reader of MAT v7.3', () => {
  expect(withoutReader.message).toContain('await enableMat73()');
});

it.each(LAYOUTS)('%j gives exactly the JSON problem', (channels) => {
  expect(serializeProblem(withChannels(channels))).toBe(
    serializeProblem(parseProblem(fixture('wide.problem.json'))),
  );
});

it.each(
  ['scipy-nested.mat', 'hdf5-nested.mat'].flatMap((file) => [
    [{ file }, /ch\.g \[2, 3, 4, 5\]/],
    [{ file }, /A\{2\} \[2, 4, 6, 5\]/],
    [{ file, direct: 'ch.G' }, /ch has no field G/],
    [{ file, direct: 'A{0}' }, /from 1/],
    [{ file, direct: 'A{3}' }, /no element 3/],
    [{ file, direct: 'A{:}' }, /shape/],
    [{ file, direct: { variable: 'ch.g', axes: ['Q', 3, 'L', 'N'] } }, /axis 1 has no index 3/],
  ]),
)('explains %j with %s', (channels, message) => {
  expect(refusal(() => withChannels(channels)).message).toMatch(message);
});

it('names a PyTorch file, and the line that converts it', () => {
  expect(refusal(() => withChannels({ file: 'torch.pt' })).message).toMatch(/PyTorch.*savez.*torch\.load/);
});

it('reads a file once for all its links and trials', () => {
  const asked: string[] = [];
  const readFile = (name) => (asked.push(name), fixture(name));
  const source = openProblem(problemText({ channels: NUMPY_TRIALS }), { readFile });
  const texts = [0, 1, 2].map((trial) => serializeProblem(source.problem(trial)));
  expect([source.trials, new Set(texts).size, asked]).toEqual([3, 3, ['numpy-trials.npz']]);
});

it('reads a damaged MAT v7.3 file or refuses it, and then still reads a sound one', () => {
  const bytes = fixture('hdf5-nested.mat');
  expect(refusal(() => withChannels(LAYOUTS[0], bytes.subarray(0, -9))).message).toContain(
    'damaged or cut short',
  );
  fc.assert(
    fc.property(fc.integer({ min: 512, max: bytes.length - 1 }), fc.nat(255), (at, byte) => {
      try {
        withChannels(LAYOUTS[0], Uint8Array.from(bytes).fill(byte, at, at + 2));
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
      }
    }),
  );
  expect(withChannels(LAYOUTS[0]).dimensions.elements).toBe(6);
});
