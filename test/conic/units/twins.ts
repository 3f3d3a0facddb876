// Solves a random model in physical units and at unit scale, and compares the two.
import type { ModelResult } from '../../../src/conic/index.js';
import { createRandom } from '../../../src/problem/random.js';
import { FAMILIES } from './families.js';
import { Writer } from './writer.js';

/** How far the value may be off, and a constraint missed, in units: a hundred times each status's tolerance. */
const ALLOWED = { optimal: 1e-6, 'almost-optimal': 5e-3 };

export function solveTwins(family: string, seed: number) {
  const solve = (write: Writer) => {
    FAMILIES[family](createRandom(seed), write);
    return { write, result: write.model.solve() };
  };
  const twin = solve(new Writer());
  const random = createRandom(seed, 1);
  const sizes = twin.write.bounded.map(({ value, unit }) =>
    twin.result.status.endsWith('infeasible') ? 1 : Math.abs(twin.result.value(value)) / unit,
  );
  const [negligible, slack] = [0, 1].map(() => [0, 0.3, 1][random.index(3)]);
  return { twin, physical: solve(new Writer({ random, negligible, slack, sizes })) };
}

const kindOf = ({ status }: ModelResult) =>
  status.endsWith('optimal') ? 'optimal' : status.endsWith('infeasible') ? status : undefined;

/** What is false in either result, if anything is. `stalled` and a limit claim nothing. */
export function falsehood({ twin, physical }: ReturnType<typeof solveTwins>): string | undefined {
  const allowedOf = ({ status }: ModelResult) => ALLOWED[status as keyof typeof ALLOWED];
  for (const [name, { write, result }] of Object.entries({ twin, physical })) {
    if (kindOf(result) !== 'optimal') continue;
    const miss = Math.max(...write.misses.map((of) => of(result)));
    if (!(miss <= allowedOf(result))) return `the ${name} model is ${result.status}, but misses by ${miss}`;
  }
  const [expected, found] = [twin.result, physical.result].map(kindOf);
  if (!expected || !found) return undefined;
  if (expected !== found) return `${physical.result.status}, but the twin is ${twin.result.status}`;
  if (found !== 'optimal') return undefined;
  const wanted = twin.write.statedObjective(twin.result);
  const { write, result } = physical;
  const values = [write.statedObjective(result), result.value(write.objective) / write.objectiveUnit];
  const allowed = Math.max(allowedOf(twin.result), allowedOf(result)) * (1 + Math.abs(wanted));
  if (values.every((value) => Math.abs(value - wanted) <= allowed)) return undefined;
  return `${result.status} at ${values}, but the twin's value is ${wanted}`;
}

export const isDecided = (result: ModelResult) => kindOf(result) !== undefined;
