// Files as each released format version wrote them. They must open whole in every later release: never rewrite them.
import { cpSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, it, onTestFinished } from 'vitest';
import {
  evaluate,
  parseProblem,
  parseSolution,
  serializeProblem,
  serializeSolution,
} from '../../src/index.js';
import { parseStudy, runStudy } from '../../src/study/index.js';

const folder = fileURLToPath(new URL('../fixtures/version-1', import.meta.url));
const read = (...path) => readFileSync(join(...path), 'utf8');

it('opens a problem and a solution of version 1, and loses nothing', () => {
  const [problemText, solutionText] = [read(folder, 'problem.json'), read(folder, 'solution.json')];
  const [problem, solution] = [parseProblem(problemText), parseSolution(solutionText)];
  expect(JSON.parse(serializeProblem(problem))).toEqual(JSON.parse(problemText));
  expect(JSON.parse(serializeSolution(solution))).toEqual(JSON.parse(solutionText));
  expect(evaluate(problem, solution).feasible).toBe(true);
  expect(evaluate(problem, solution).objectiveBits).toBeCloseTo(solution.objectiveBits, 9);
});

it('resumes a study of version 1 without running a trial again', async () => {
  const out = mkdtempSync(join(tmpdir(), 'released-'));
  onTestFinished(() => rmSync(out, { recursive: true }));
  cpSync(join(folder, 'results/journal'), join(out, 'journal'), { recursive: true });
  const progress = [];
  await runStudy(parseStudy(read(folder, 'study.json')), { out, onProgress: (now) => progress.push(now) });
  expect(progress).toEqual([{ done: 4, total: 4 }]);
  for (const file of ['summary.csv', 'trials.csv'])
    expect(read(out, file)).toBe(read(folder, 'results', file));
});
