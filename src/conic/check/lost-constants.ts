// A slack bound or a heavy penalty can start the method at a point so large that some constants are lost in their
// rows' terms. Either they are negligible, or the point is needlessly large and hides a contradiction among them.
// Only a path from a smaller start can tell which.
import type { Algebra } from '../../linalg/kernels.js';
import { largest } from '../../linalg/vectors.js';
import type { Point } from '../program.js';
import type { Candidate } from './optimality.js';
import { partsOf } from './parts.js';
import type { Equations, Residuals } from './residuals.js';

/** A constant below this share of its row's terms is small. */
const SMALL = 1e-5;
/** What rounding may have cost a row, beside its terms, and what a whole solve can be expected to reach. */
const ROUNDING = 16 * Number.EPSILON;
const NEAR_ROUNDING = 1e-12;
/** A constant is lost if its row, or the objective, is in doubt by this many times the tolerance of it. */
const LOST = 100;

/** The constants that one candidate loses. */
export class LostConstants {
  private readonly primal: Residuals;

  constructor(
    private readonly equations: Equations,
    private readonly candidate: Candidate,
    private readonly tolerance: number,
    private readonly algebra: Algebra,
  ) {
    this.primal = equations.primal(candidate.x, candidate.s.slice(), 1);
  }

  /** The candidate's error beside them. It is 0 where that error or those constants are mere rounding. */
  get error(): number {
    const { error } = this.primal;
    const share = error > NEAR_ROUNDING ? largest(this.sharesLostInRows()) : 0;
    return share > ROUNDING ? error / (LOST * share) : 0;
  }

  /**
   * `point`, made so small that the largest lost constant matters, in each part of the program that has one.
   * `undefined` if the candidate is feasible and optimal whatever its small constants are.
   */
  shrink(point: Point): Point | undefined {
    const { equations, candidate } = this;
    const { A, b, c } = equations.program;
    const objectiveLost = candidate.objectiveDoubt > LOST * this.tolerance * Math.abs(candidate.objective);
    const primalShares = objectiveLost ? smallShares(b, this.primal) : this.sharesLostInRows();
    const dualFactor = objectiveLost ? largest(smallShares(c, equations.dual(candidate.z, 1))) : 0;
    if (largest(primalShares) === 0 && dualFactor === 0) return undefined;
    const { rows, columns } = partsOf(equations.program, () => true);
    const factors = new Float64Array(b.length + c.length);
    // No variable need shrink past the size at which its own term equals a lost constant.
    const needed = new Float64Array(c.length);
    primalShares.forEach((share, i) => {
      factors[rows[i]] = Math.max(factors[rows[i]], share);
      for (let p = A.starts[i]; share > 0 && p < A.starts[i + 1]; p++)
        needed[A.indices[p]] = Math.min(needed[A.indices[p]] || Infinity, Math.abs(b[i] / A.values[p]));
    });
    const shrunk = (size: number, j: number): number =>
      Math.max(size * (factors[columns[j]] || 1), Math.min(size, needed[j]));
    return {
      x: point.x.map((value, j) => Math.sign(value) * shrunk(Math.abs(value), j)),
      s: point.s.map((value, i) => value * (factors[rows[i]] || 1)),
      z: point.z.map((value) => value * (dualFactor || 1)),
    };
  }

  /** Whether a proof of infeasibility rests on small constants. If it rests on others, the candidate refutes it. */
  support(proof: Float64Array): boolean {
    const { b } = this.equations.program;
    const shares = smallShares(b, this.primal);
    const terms = b.map((constant, i) => constant * proof[i]);
    return terms.reduce((sum, term, i) => (term > 0 || shares[i] > 0 ? sum + term : sum), 0) < 0;
  }

  /** {@link smallShares} of the constants that are lost, in constraints that do not hold with room to spare. */
  private sharesLostInRows(): Float64Array {
    const { cones, program } = this.equations;
    const { values, scales, error } = this.primal;
    const doubt = ROUNDING + error;
    const shares = smallShares(program.b, this.primal).map((share, i) =>
      doubt > LOST * this.tolerance * share && !(cones.inequality[i] && program.b[i] > 0) ? share : 0,
    );
    if (largest(shares) === 0) return shares;
    const { first } = cones.diagonals.primal;
    const worstSlack = this.candidate.s.map(
      (slack, i) => slack - values[i] - (first[i] === i ? doubt * scales[i] : 0),
    );
    const roomy = cones.interiorRows(worstSlack, 'primal', this.algebra);
    return shares.map((share, i) => (roomy[i] ? 0 : share));
  }
}

/** Each small constant's share of its equation's terms, and 0 for the others. */
function smallShares(constants: Float64Array, { scales }: Residuals): Float64Array {
  return constants.map((constant, i) =>
    Math.abs(constant) < SMALL * scales[i] ? Math.abs(constant) / scales[i] : 0,
  );
}
