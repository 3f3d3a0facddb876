import { describe, expect, it } from 'vitest';
import { parseSdpa, solveConic } from '../../src/conic/index.js';

// Minimise x₁ + x₂ with [x₁ 1; 1 x₂] ⪰ 0 and x₁ ≥ 2.
const HEADER = ['2', '2', '2 -1', '1 1'];
const ENTRIES = ['0 1 1 2 -1', '0 2 1 1 2', '1 1 1 1 1', '1 2 1 1 1', '2 1 2 2 1'];
const CLEAN = [...HEADER, ...ENTRIES].join('\n');
const withEntry = (line: string) => `${CLEAN}\n${line}`;

it('gives the objective and the dual matrix in the published convention', () => {
  const { status, objective, z } = solveConic(parseSdpa(CLEAN));
  expect(status).toBe('optimal');
  expect(objective).toBeCloseTo(2.5, 7);
  [0.25, -0.5 * Math.SQRT2, 1, 0.75].forEach((value, i) => expect(z[i]).toBeCloseTo(value, 3));
});

it('primal and dual mean what they do in SDPLIB', () => {
  expect(solveConic(parseSdpa('1\n1\n-2\n1\n0 1 1 1 1\n1 1 1 1 1\n1 1 2 2 -1')).status).toBe(
    'primal-infeasible',
  );
  expect(solveConic(parseSdpa('1\n1\n-1\n-1\n1 1 1 1 1')).status).toBe('dual-infeasible');
});

describe('reads the format as it occurs', () => {
  it.each<[string, string | Uint8Array]>([
    ['comments', `"A title"\n* 3 more words\n${CLEAN}\n\n* the end`],
    [
      'braces, commas and trailing text',
      ['2 = mDIM', '2=nBLOCK', '(2, -1) = bLOCKsTRUCT', '{+1.0,+1.0e+00}', ...ENTRIES].join('\n'),
    ],
    [
      'an objective over two lines, with a Fortran exponent',
      ['2', '2', '2 -1', '1', '0.1D+01', ...ENTRIES].join('\n'),
    ],
    ['unsorted entries', [...HEADER, ...[...ENTRIES].reverse()].join('\n')],
    ['a zero entry', withEntry('2 1 1 2 0.0')],
    ['the lower triangle', CLEAN.replace('0 1 1 2', '0 1 2 1')],
    ['both triangles', withEntry('0 1 2 1 -1')],
    ['CRLF, tabs and a byte-order mark', `\uFEFF${CLEAN.replaceAll('\n', '\r\n').replaceAll(' ', '\t')}\r\n`],
    ['a comment in an old code page', Buffer.from(`"Jürgen\n${CLEAN}`, 'latin1')],
    ['UTF-16 bytes', Buffer.from(`\uFEFF${CLEAN}`, 'utf16le')],
  ])('%s', (_, source) => {
    expect(solveConic(parseSdpa(source))).toEqual(solveConic(parseSdpa(CLEAN)));
  });
});

describe('a malformed file gets its line number', () => {
  it.each([
    ['', 1, 'the file ends'],
    ['2\n2\n2 -1\n1', 4, 'the file ends'],
    ['2.5\n1', 1, 'whole number'],
    ['2\n2\n2 -1 4\n1 1', 3, 'this line has 3'],
    ['2\n2\n2 -1\n1\n0 1 1 2 -1', 5, 'objective coefficients'],
    [withEntry('1 1 1 2'), 10, 'five numbers'],
    [withEntry('1 1 1 2 0,5'), 10, 'five numbers'],
    [withEntry('1 1 1 2 NaN'), 10, '"NaN"'],
    [withEntry('1 1 1 2 1e999'), 10, 'not a finite number'],
    [withEntry('3 1 1 1 1'), 10, 'the matrix number'],
    [withEntry('1 3 1 1 1'), 10, 'the block number'],
    [withEntry('1 1 0 1 1'), 10, 'the row'],
    [withEntry('1 1 1 1 7'), 10, 'already given'],
    ['1\n1\n-2\n1\n1 1 1 2 1', 5, 'diagonal'],
  ])('%j', (text, line, words) => {
    expect(() => parseSdpa(text)).toThrow(
      expect.objectContaining({
        code: 'malformed-file',
        path: `line ${line}`,
        message: expect.stringContaining(words),
      }),
    );
  });
});

it.each(['99999999999\n1\n1', '1\n99999999999\n1', '1\n1\n1000000\n1'])(
  'refuses the declared sizes in %j',
  (text) => {
    expect(() => parseSdpa(text)).toThrow(expect.objectContaining({ code: 'too-large' }));
  },
);
