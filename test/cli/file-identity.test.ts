import { readdirSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { afterAll, expect, it, vi } from 'vitest';
import { wouldCoincide } from '../../src/cli/file-identity.js';
import { Workplace } from './command.js';

// Names are looked up as on macOS, whatever this machine's file system does.
vi.mock('node:fs', async (original) => {
  const fs = await original<typeof import('node:fs')>();
  const folded = (name: string) => name.normalize().toLowerCase();
  const existsSync = (path: string) =>
    fs
      .readdirSync(dirname(path))
      .map(folded)
      .includes(folded(basename(path)));
  return { ...fs, existsSync };
});

const place = new Workplace();
afterAll(place.remove);

it.each([
  ['out.svg', 'OUT.svg', true],
  ['\u00e9.svg', 'e\u0301.svg', true],
  ['out.svg', 'other.svg', false],
  ['out.svg', 'node_modules/OUT.svg', false],
])('where letter case is ignored, whether %s and %s are one new file is %s', (first, second, same) => {
  expect(wouldCoincide(place.path(first), place.path(second))).toBe(same);
  expect(readdirSync(place.folder)).toEqual(['node_modules']);
});
