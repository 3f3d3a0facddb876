import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { expect, it, onTestFinished } from 'vitest';
import { inputsDigest, isUpToDate, stampOf, writeStamp } from '../../scripts/build-stamp.js';
import { Workplace } from '../cli/command.js';

const FILES = ['src/a.ts', 'src/wasm.generated.ts', 'dist/a.js', 'package-lock.json', 'tsup.config.js'];

function built(): Workplace {
  const place = new Workplace();
  onTestFinished(place.remove);
  for (const folder of ['src', 'dist', '.build']) mkdirSync(place.path(folder));
  for (const file of FILES) writeFileSync(place.path(file), 'old');
  expect(isUpToDate(place.folder)).toBe(false);
  writeStamp(place.folder, stampOf(place.folder, inputsDigest(place.folder), place.path('dist')));
  return place;
}

it.each(FILES)('a build is up to date only while %s has the same content', (file) => {
  const place = built();
  const after = (change: (path: string) => void) => (change(place.path(file)), isUpToDate(place.folder));
  expect(after((path) => writeFileSync(path, 'new'))).toBe(false);
  expect(after(rmSync)).toBe(false);
  expect(after((path) => writeFileSync(path, 'old'))).toBe(true);
});

it('a new source makes a build stale', () => {
  const place = built();
  writeFileSync(place.path('src/b.ts'), '');
  expect(isUpToDate(place.folder)).toBe(false);
});
