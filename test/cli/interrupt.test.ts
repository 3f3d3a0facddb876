import type { ChildProcessWithoutNullStreams } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { afterAll, expect, it } from 'vitest';
import { paperScenario } from '../../src/channel/scenario.js';
import { evaluate } from '../../src/index.js';
import { parseSolution } from '../../src/io/index.js';
import { until, Workplace } from './command.js';

const place = new Workplace();
afterAll(place.remove);

function watch(child: ChildProcessWithoutNullStreams) {
  const output = { stdout: '', stderr: '', closed: once(child, 'close') };
  for (const stream of ['stdout', 'stderr'] as const)
    child[stream].on('data', (text) => (output[stream] += text));
  return output;
}

async function interrupt(line: string, after: string, ...signals: NodeJS.Signals[]) {
  const child = place.start(line);
  const output = watch(child);
  await until(`it prints ${after}`, () => output.stderr.includes(after));
  for (const signal of signals) child.kill(signal);
  const [status] = await output.closed;
  return { ...output, status };
}

it.each([
  ['--effort 10000', ['SIGINT'], 130],
  ['--method irma', ['SIGTERM'], 143],
  // As when both the terminal and npx pass it on.
  ['--effort 10000', ['SIGINT', 'SIGINT'], 130],
] as const)('solve %s writes its best point after %j', async (flags, signals, wanted) => {
  const name = signals.join('-');
  const line = `solve ${flags} --out ${name}.json --plot ${name}.svg`;
  const { status, stdout, stderr } = await interrupt(line, 'iteration 1', ...signals);
  expect(status).toBe(wanted);
  expect(stdout).toMatch(/interrupted after[^]*user +bits/);
  expect(stderr).toContain('was interrupted');
  const solution = parseSolution(place.read(`${name}.json`));
  expect(solution).toMatchObject({ status: 'feasible', stopReason: 'time-limit', interrupted: true });
  expect(evaluate(paperScenario(), solution).objectiveBits).toBeCloseTo(solution.objectiveBits, 6);
  expect(solution.objectiveBits).toBeGreaterThanOrEqual(solution.history[0].objectiveBits);
  expect(place.read(`${name}.svg`)).toMatch(/^<svg/);
});

it('does not call a time limit an interruption', () => {
  const solution = parseSolution(
    place.command('solve --effort 10000 --time-limit-ms 0 --min-bits 0 --out -'),
  );
  expect([solution.stopReason, 'interrupted' in solution]).toEqual(['time-limit', false]);
});

it('keeps the iterations of an interrupted convergence figure', async () => {
  const { status } = await interrupt('reproduce convergence --out figure', 'iteration 1', 'SIGINT');
  expect(status).toBe(130);
  expect(place.csv('figure/convergence.csv')[0].iteration).toBe('1');
  expect(existsSync(place.path('figure/convergence.svg'))).toBe(true);
});

it.skipIf(process.platform === 'win32')('ends at a second Ctrl-C, even while a write blocks', async () => {
  place.execute('mkfifo', ['unread.json']);
  const child = place.start('solve --effort 10000 --out unread.json');
  const output = watch(child);
  for (const words of ['iteration 1', 'was interrupted']) {
    await until(`it prints ${words}`, () => output.stderr.includes(words));
    child.kill('SIGINT');
  }
  expect(await output.closed).toEqual([null, 'SIGINT']);
});
