import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { afterAll, describe, expect, it } from 'vitest';
import { CLI, Workplace } from './command.js';

const place = new Workplace();
afterAll(place.remove);

const SOLVE = [CLI, ...'solve --subcarriers 2 --elements 4 --min-bits 0 --out - --quiet'.split(' ')];
function solveWith(caches: string, env = {}) {
  const { status, stdout } = spawnSync(process.execPath, SOLVE, {
    encoding: 'utf8',
    env: { ...process.env, XDG_CACHE_HOME: place.path(caches), NODE_DISABLE_COMPILE_CACHE: '', ...env },
  });
  expect(status).toBe(0);
  return JSON.parse(stdout);
}

function fileIn(caches: string): string {
  const names = readdirSync(place.path(caches, 'irs-urllc'));
  expect(names).toHaveLength(1);
  return place.path(caches, 'irs-urllc', names[0]);
}

describe("the command's bytecode", () => {
  it('is written once, and changes no answer', () => {
    const first = solveWith('kept');
    const { ino } = statSync(fileIn('kept'));
    expect(solveWith('kept')).toEqual(first);
    expect(statSync(fileIn('kept')).ino).toBe(ino);
  });

  it.each([
    ['empty', (bytes) => bytes.subarray(0, 0)],
    ['cut short', (bytes) => bytes.subarray(0, bytes.length >> 1)],
    ['from another build', (bytes) => bytes.fill('x', 10, 11)],
    ['damaged', (bytes) => bytes.fill(0, bytes.length >> 1, (bytes.length >> 1) + 4096)],
  ])('is replaced if it is %s', (name, spoil) => {
    const first = solveWith(name);
    const spoilt = spoil(readFileSync(fileIn(name)));
    writeFileSync(fileIn(name), spoilt);
    expect(solveWith(name)).toEqual(first);
    expect(readFileSync(fileIn(name)).equals(spoilt)).toBe(false);
  });

  it('is done without where it cannot be written, or is turned off', () => {
    writeFileSync(place.path('a file'), '');
    expect(solveWith('a file')).toEqual(solveWith('off', { NODE_DISABLE_COMPILE_CACHE: '1' }));
    expect(existsSync(place.path('off'))).toBe(false);
  });
});
