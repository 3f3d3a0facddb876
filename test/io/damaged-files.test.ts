import fc from 'fast-check';
import { zipSync, zlibSync, unzipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../src/input/error.js';
import { writeMat } from '../../src/io/arrays/write-mat.js';
import { writeNpz } from '../../src/io/arrays/write-npz.js';
import { parseProblem, serializeProblem } from '../../src/io/index.js';
import { refusal } from '../support/problems.js';
import { CHANNEL_FILES, fixture, withChannels } from './fixtures.js';

/** The problem's text, or nothing if it is refused. Any other error fails the test. */
function outcome(read: () => Parameters<typeof serializeProblem>[0]): string | undefined {
  try {
    return serializeProblem(read());
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

// Half of the mutations fall near the ends, where the headers and the ZIP directory are.
const mutations = fc.array(
  fc.tuple(
    fc.oneof(fc.nat(), fc.integer({ min: -250, max: 250 })),
    fc.oneof(fc.nat(255), fc.constantFrom(0, 255)),
  ),
  { minLength: 1, maxLength: 4 },
);
function mutate(bytes: Uint8Array, changes: [number, number][]): Uint8Array {
  const copy = Uint8Array.from(bytes);
  for (const [place, byte] of changes) copy[(place + copy.length) % copy.length] = byte;
  return copy;
}

describe.each(CHANNEL_FILES)('$channels.file', ({ channels }) => {
  const bytes = fixture(channels.file);
  // Naming every link makes the loss of one an error.
  const intact = withChannels(channels);
  const named = {
    ...Object.fromEntries(Object.keys(intact.channels).map((link) => [link, link])),
    ...channels,
  };
  const read = (content: Uint8Array) => outcome(() => withChannels(named, content));
  const hasChecksums = /npz|v7|compressed|octave-(trials|narrow)/.test(channels.file);

  it('is refused when cut anywhere in its links', () => {
    for (let length = 0; length < bytes.length; length += length < 200 ? 7 : 97) {
      expect([undefined, serializeProblem(intact)]).toContain(read(bytes.subarray(0, length)));
    }
    expect(refusal(() => withChannels(named, bytes.subarray(0, -9))).message).toContain(
      'damaged or cut short',
    );
  });

  it('survives seeded mutations, and with checksums never yields other numbers', () => {
    fc.assert(
      fc.property(mutations, (changes) => {
        const result = read(mutate(bytes, changes));
        if (hasChecksums) expect([undefined, serializeProblem(intact)]).toContain(result);
      }),
      { numRuns: 150 },
    );
  });
});

it('reads or refuses mutated JSON', () => {
  const bytes = fixture('narrow.problem.json');
  const results = fc
    .sample(mutations, 1000)
    .map((changes) => outcome(() => parseProblem(mutate(bytes, changes))));
  expect(results).toContain(undefined);
});

describe('sizes that a file declares', () => {
  const direct = { shape: [1, 1, 1, 2, 2], re: [1, 2, 3, 4] };
  const channels = { file: 'a', trial: 0, direct: { axes: ['Q', 'K', 'L', 'N', 'trial'] } };
  const plain = Buffer.from(writeMat({ direct }));
  const TRIALS_AT = 128 + 48;
  function compressedMat(element: Uint8Array): Uint8Array {
    const stream = zlibSync(element);
    return Buffer.concat([
      plain.subarray(0, 128),
      Buffer.from(Uint32Array.of(15, stream.length).buffer),
      stream,
    ]);
  }

  it('are refused past the limit before anything is inflated', () => {
    const mat = Buffer.from(plain);
    mat.writeUInt32LE(200e6, TRIALS_AT);
    mat.writeUInt32LE(3.2e9, 132);
    const error = refusal(() => withChannels(channels, compressedMat(mat.subarray(128))));
    expect(error).toMatchObject({ code: 'too-large', path: 'channels.file' });

    const npy = Buffer.from(unzipSync(writeNpz({ direct }))['direct.npy']).toString('latin1');
    const larger = npy.replace('2, 2,), }        ', '2, 200000000,), }');
    const npz = Buffer.from(zipSync({ 'direct.npy': Buffer.from(larger, 'latin1') }));
    npz.writeUInt32LE(3.2e9 + npy.length - 32, npz.indexOf('PK\x01\x02') + 24);
    expect(refusal(() => withChannels(channels, npz)).message).toContain(
      'once inflated, direct.npy takes 3052 MiB',
    );
  });

  it('are held to, however far the stream goes on', () => {
    const padded = compressedMat(Buffer.concat([plain.subarray(128), Buffer.alloc(2 ** 23)]));
    expect(refusal(() => withChannels(channels, padded)).message).toContain('inflates past its stated size');
  });
});
