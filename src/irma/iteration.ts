import { runToEnd } from '../linalg/run-to-end.js';
import { InputError } from '../input/error.js';
import { POSITIVE } from '../input/fields.js';
import { numberField, readFields } from '../input/records.js';
import { type ComplexMatrix, outer } from '../linalg/complex-matrix.js';
import { readAllocation } from '../problem/allocation.js';
import { readProblem } from '../problem/read-problem.js';
import type { Allocation, AllocationInput, Problem } from '../problem/types.js';
import { goalOf, slackAt } from './goal.js';
import { bestRecovery } from './incumbent.js';
import { Iterate } from './iterate.js';
import { Network } from './network.js';
import { PAPER_PENALTIES, scalingField } from './options.js';
import { rankResidualOf } from './rank-cone.js';
import { beamRankResiduals } from './recover.js';
import { liftingRefusal } from './refusal.js';
import { checkSize } from './size.js';
import { solveSubproblem, type Step } from './subproblem.js';

/** The settings of one iteration. */
export interface IterationOptions {
  /** Default `'balanced'`; `'paper'` uses the splits as printed. */
  readonly scaling?: 'balanced' | 'paper';
  /** η₁, in bits for each unit of r. Default 100, the paper's cap. */
  readonly rankPenalty?: number;
  /** η₂, in bits for each unit of β. Default 1e8, the paper's cap. */
  readonly slackPenalty?: number;
}

/** The solution of one convex subproblem, with the phases and beams recovered from it. */
export interface IrmaIteration extends Allocation {
  /** The subproblem's optimal value in bits, with the weights divided by the largest. */
  readonly penalisedBits: number;
  /** The bound on all but the largest eigenvalue of V. */
  readonly r: number;
  /** β: in bits for a floor on bits, and in percent of its size for any other constraint. */
  readonly slack: number;
  /** V, of order M + 1. */
  readonly phaseMatrix: ComplexMatrix;
  /** Each W in watts: [Q, K, L] of N × N in row-major order, or [K, L] of QN × QN for `coherent` combining. */
  readonly beamMatrices: readonly ComplexMatrix[];
  /** V's second eigenvalue over its first. */
  readonly rankResidual: number;
  /** The same for each W, and 0 for one that is off. */
  readonly beamRankResiduals: readonly number[];
}

const solved = new WeakMap<object, Step>();

/**
 * One iteration of Algorithm 1, for a loop of your own: it linearises at `from`, and solves for W and V
 * together. From an earlier iteration of the same problem it goes on from that one's matrices, whatever their
 * rank. It leaves aside `phaseBits`, and gives `undefined` if the subproblem cannot be solved.
 */
export function irmaIteration(
  problem: Problem,
  from: AllocationInput,
  options: IterationOptions = {},
): IrmaIteration | undefined {
  const checked = readProblem(problem);
  const { scaling, rankPenalty, slackPenalty } = readFields(options, 'options', {
    scaling: scalingField,
    rankPenalty: numberField(PAPER_PENALTIES.rank.max, POSITIVE),
    slackPenalty: numberField(PAPER_PENALTIES.slack.max, POSITIVE),
  });
  const refusal = liftingRefusal(checked);
  if (refusal) throw refusal;
  checkSize(checked, false);
  for (const one of checked.constraints) {
    if (one.type === 'custom' && !one.lifted)
      throw new InputError(
        'unsupported',
        `constraints["${one.name}"].lifted`,
        'is missing; add a lifted form',
      );
  }
  const earlier = solved.get(from);
  const last = earlier?.point.network.problem === checked ? earlier : undefined;
  const point =
    last?.point ?? Iterate.of(new Network(checked, 'simd'), readAllocation(from, 'from', checked));
  const goal = goalOf(point.network, rankPenalty, slackPenalty);
  const step = runToEnd(
    solveSubproblem({
      point,
      anchors: last?.anchors ?? point.sinrs,
      goal,
      balance: scaling === 'paper' ? scaling : 1,
      expectedSlack: last?.slack ?? slackAt(point, goal),
      accuracy: 1e-7,
      deadline: Infinity,
    }),
  );
  if (typeof step === 'string') return undefined;
  const iteration = describeStep(step);
  solved.set(iteration, step);
  return iteration;
}

function describeStep({ point, value, r, slack }: Step): IrmaIteration {
  const beamMatrices = point.network.beams.map(({ index, units }) => {
    const { shape, re, im } = point.beamFactors[index];
    const inRootWatts = (entry: number, p: number): number => entry * units[Math.floor(p / shape[1])];
    return outer({ shape, re: re.map(inRootWatts), im: im.map(inRootWatts) });
  });
  return {
    ...bestRecovery(point, slack === 0).allocation,
    penalisedBits: value,
    r,
    slack,
    phaseMatrix: outer(point.surfaceFactor),
    beamMatrices,
    rankResidual: rankResidualOf(point.spectrum.values),
    beamRankResiduals: beamRankResiduals(point),
  };
}
