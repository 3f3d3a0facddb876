import type { Evaluation } from '../problem/evaluation.js';
import { readProblem } from '../problem/read-problem.js';
import type { Problem } from '../problem/types.js';

export const missesFloor = ({ violations }: Evaluation): boolean =>
  violations.some(({ user }) => user !== undefined);

export const missesOnlyFloors = ({ violations }: Evaluation): boolean =>
  violations.every(({ user }) => user !== undefined);

/** The share of its floor that every user gets. */
export function floorShareOf({ users }: Problem, { userBits }: Evaluation): number {
  return users.reduce(
    (least, { minBits }, k) => (minBits > 0 ? Math.min(least, userBits[k] / minBits) : least),
    1,
  );
}

/** The problem of making that share highest, under the other constraints. */
export function shareProblem(problem: Problem): Problem {
  const users = problem.users.map((user) => ({ ...user, weight: user.minBits, minBits: 0 }));
  // A constraint in code is still handed the problem that it was written for.
  const constraints = problem.constraints.map((one) => {
    if (one.type !== 'custom' || !one.smooth) return one;
    const { check, smooth } = one;
    const bound: Pick<typeof one, 'check' | 'smooth'> = {
      check: (allocation) => check(allocation, problem),
      smooth: (allocation) => smooth(allocation, problem),
    };
    return { ...one, ...bound };
  });
  return readProblem({ ...problem, users, constraints, objective: 'max-min' });
}
