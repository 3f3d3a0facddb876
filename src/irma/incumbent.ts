import { roundToGrid } from '../problem/phases.js';
import { range } from '../problem/constraints/expand.js';
import { evaluateChecked } from '../problem/evaluate.js';
import type { Evaluation } from '../problem/evaluation.js';
import { meritOf } from '../problem/objectives/index.js';
import type { Allocation, Problem } from '../problem/types.js';
import type { Iterate } from './iterate.js';
import { recover } from './recover.js';
import { repair } from './repair.js';

/** The turns of the whole surface that are tried before rounding. */
const OFFSETS = 16;

/** An allocation as the exact model sees it. */
export interface Evaluated {
  readonly allocation: Allocation;
  readonly evaluation: Evaluation;
  /** The objective's value, with the sign that makes more better. */
  readonly merit: number;
  /** The norm of the shares by which constraints are missed; 0 if it is feasible. */
  readonly violation: number;
}

function evaluated(problem: Problem, allocation: Allocation, { onGrid = true } = {}): Evaluated {
  const evaluation = evaluateChecked(problem, allocation);
  const violation = evaluation.violations
    .filter(({ name, unit }) => onGrid || name !== 'phaseBits' || unit !== 'rad')
    .reduce((norm, { margin, bound }) => Math.hypot(norm, margin / (Math.abs(bound) || 1 - margin)), 0);
  return { allocation, evaluation, merit: meritOf(problem, evaluation), violation };
}

export function better(one: Evaluated, other: Evaluated): Evaluated {
  if (one.violation !== other.violation) return other.violation < one.violation ? other : one;
  return other.merit > one.merit ? other : one;
}

/** The best point of rank one that an iterate gives, leaving aside any grid of phases. */
export function bestRecovery(point: Iterate, mayRepair: boolean): Evaluated {
  const offGrid = (allocation: Allocation): Evaluated =>
    evaluated(point.network.problem, allocation, { onGrid: false });
  const plain = better(offGrid(recover(point, 'signal')), offGrid(recover(point, 'leading')));
  const repaired = mayRepair && plain.violation > 0 ? repair(point.network, plain.allocation) : undefined;
  return repaired ? better(plain, offGrid(repaired)) : plain;
}

/** Rounding changes no power, so the constraints decide where the objective does not. */
const roundsBetter = (one: Evaluated, other: Evaluated): boolean =>
  one.merit === other.merit ? one.violation < other.violation : one.merit > other.merit;

/** The allocation with its phases on the problem's grid. Turning them all alike first changes how they round. */
export function rounded(problem: Problem, allocation: Allocation): Evaluated {
  const { phaseBits: bits } = problem;
  if (bits === undefined) return evaluated(problem, allocation);
  return range(OFFSETS)
    .map((i) => ((i / OFFSETS - 0.5) * 2 * Math.PI) / 2 ** bits)
    .map((offset) =>
      evaluated(problem, {
        ...allocation,
        phases: allocation.phases.map((phase) => roundToGrid(phase + offset, bits)),
      }),
    )
    .reduce((best, other) => (roundsBetter(other, best) ? other : best));
}
