// A slack bound or a heavy penalty can start the method at a point so large that some constants are lost in their
// rows' terms. Either they are negligible, or the point is needlessly large and hides a contradiction among them.
// Only a path from a smaller start can tell which.
import type { Algebra } from '../../linalg/kernels.js';
import type { Point } from '../program.js';
import type { Candidate } from './optimality.js';
import type { Equations, Residuals } from './residuals.js';

/** A constant below this share of its row's terms is small. */
const SMALL = 1e-5;
/** What rounding may have cost a row, beside its terms. */
const ROUNDING = 16 * Number.EPSILON;
const NEAR_ROUNDING = 1e-12;
/** A constant is lost if its row, or the objective, is in doubt by this many times the tolerance of it. */
const LOST = 100;

/** The factors on x and on z at which their largest small constants would matter. */
export type Shrinking = Readonly<Record<'primal' | 'dual', number>>;

/** `undefined` if no constant is lost, or if the point is feasible and optimal whatever the lost ones are. */
export function shrinkingFor(
  equations: Equations,
  candidate: Candidate,
  tolerance: number,
  algebra: Algebra,
): Shrinking | undefined {
  const { b, c } = equations.program;
  const { x, s, z, objective, objectiveDoubt } = candidate;
  const primal = equations.primal(x, s.slice(), 1);
  if (objectiveDoubt > LOST * tolerance * Math.abs(objective)) {
    const shrinking = { primal: largestSmall(b, primal), dual: largestSmall(c, equations.dual(z, 1)) };
    if (shrinking.primal < 1 || shrinking.dual < 1) return shrinking;
  }
  const lost = lostInRows(equations, candidate, primal, LOST * tolerance, algebra);
  return lost > 0 ? { primal: lost, dual: 1 } : undefined;
}

/** A candidate's error beside the constants that it loses. It is 0 where the error or those constants are mere rounding. */
export function errorInLostConstants(
  equations: Equations,
  candidate: Candidate,
  tolerance: number,
  algebra: Algebra,
): number {
  if (candidate.primalResidual <= NEAR_ROUNDING) return 0;
  const primal = equations.primal(candidate.x, candidate.s.slice(), 1);
  const lost = lostInRows(equations, candidate, primal, LOST * tolerance, algebra);
  return lost > ROUNDING ? primal.error / (LOST * lost) : 0;
}

/** Whether a proof of infeasibility rests on constants that a point has lost. If it rests on others, the point refutes it. */
export function restsOnLostConstants(equations: Equations, { x, s }: Point, proof: Float64Array): boolean {
  const { b } = equations.program;
  const { scales } = equations.primal(x, s.slice(), 1);
  const counted = (constant: number, i: number): boolean =>
    constant * proof[i] > 0 || Math.abs(constant) < SMALL * scales[i];
  return b.reduce((sum, constant, i) => (counted(constant, i) ? sum + constant * proof[i] : sum), 0) < 0;
}

/** The largest share of its row's terms that a small constant has, or 1 if there is none. */
function largestSmall(constants: Float64Array, { scales }: Residuals): number {
  let largest = 0;
  for (let i = 0; i < constants.length; i++) {
    const share = Math.abs(constants[i]) / scales[i];
    if (share < SMALL) largest = Math.max(largest, share);
  }
  return largest || 1;
}

/** The same among the constants that are lost, in constraints that do not hold with room to spare; or 0. */
function lostInRows(
  { program: { b }, cones }: Equations,
  { s }: Candidate,
  { values, scales, error }: Residuals,
  accuracy: number,
  algebra: Algebra,
): number {
  const { first } = cones.diagonals.primal;
  const doubt = ROUNDING + error;
  const shares = b.map((constant, i) => {
    const share = Math.abs(constant) / scales[i];
    return share < SMALL && doubt > accuracy * share && !(cones.inequality[i] && constant > 0) ? share : 0;
  });
  if (!shares.some((share) => share > 0)) return 0;
  const worstSlack = s.map((slack, i) => slack - values[i] - (first[i] === i ? doubt * scales[i] : 0));
  const roomy = cones.interiorRows(worstSlack, 'primal', algebra);
  return shares.reduce((largest, share, i) => (roomy[i] ? largest : Math.max(largest, share)), 0);
}
