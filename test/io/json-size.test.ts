import { expect, it } from 'vitest';
import { FILE_LIMITS, parseProblem } from '../../src/io/index.js';
import { checkJsonSize } from '../../src/io/json-size.js';
import { LIMITS } from '../../src/problem/limits.js';

const arrayOf = (item: string, count: number) => `[${`${item},`.repeat(count - 1)}${item}]`;
const names = (write: (name: string) => string) =>
  Array.from({ length: FILE_LIMITS.jsonFields + 1 }, (_, i) => write(`"${i}":0`)).join();

it.each([
  ['entries in one array', () => arrayOf('0', FILE_LIMITS.jsonArrayEntries + 1)],
  ['arrays and objects', () => arrayOf('[]', FILE_LIMITS.jsonContainers)],
  ['arrays and objects', () => arrayOf('{}', FILE_LIMITS.jsonContainers)],
  ['bytes of memory', () => arrayOf('""', 4e7)],
  ['bytes of memory', () => arrayOf('NaN', 8e6)],
  ['levels of nesting', () => '['.repeat(FILE_LIMITS.jsonDepth + 1)],
  ['fields in one object', () => `{${names((field) => field)}}`],
  ['different field names', () => `[${names((field) => `{${field}}`)}]`],
])('refuses too many %s before parsing (%#)', (what, text) => {
  expect(() => parseProblem(text())).toThrow(
    expect.objectContaining({ code: 'too-large', message: expect.stringContaining(what) }),
  );
});

it('admits the largest array of channels, and a file that is all numbers', () => {
  expect(() => checkJsonSize(arrayOf('0', LIMITS.channelEntries))).not.toThrow();
  expect((8 * FILE_LIMITS.jsonBytes) / '0,'.length).toBeLessThan(FILE_LIMITS.jsonParsedBytes);
});

it('does not count what is inside a text', () => {
  expect(() => checkJsonSize(JSON.stringify([`\\"${'['.repeat(2 * FILE_LIMITS.jsonDepth)}`]))).not.toThrow();
});
