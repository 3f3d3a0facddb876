// Facial reduction. A variable of no cost that enters one large cone as ±a·aᵀ, and nothing else, asks that aᵀ·Z·a = 0. The
// dual then has no interior, and the path crawls. Graph partitioning is the usual case. With an orthonormal basis W of the vectors
// orthogonal to a, the cone becomes Wᵀ·S·W ⪰ 0 without that variable, and Z = W·Z′·Wᵀ.
import type { Algebra } from '../linalg/kernels.js';
import { OrthogonalComplement } from '../linalg/orthogonal-complement.js';
import { fromTriplets, times, transpose } from '../linalg/sparse-rows.js';
import { forEachPacked, packedIndex, packedLength } from '../linalg/square-matrices.js';
import { largest } from '../linalg/vectors.js';
import { shapeOf } from './check/cone-shapes.js';
import { LARGE_ORDER } from './cones/large-semidefinite.js';
import { forEachCone, type Point, type Program } from './program.js';

const ROUNDING = 1e-14;
/** The variable is found again by raising it this much at a time, until S is definite. */
const GROWTH = 4;
/** Past this the variable's term would dwarf the rest of S, and checking S would say little. */
const MOST_RAISES = 14;
/** The best value may be infinite. Raising S's diagonal by this share keeps it finite, and shows as a residual. */
const SHIFT = 5e-10;

/** A program on the face, with the way back from its points. τ is 0 for a ray. */
interface Reduced {
  readonly program: Program;
  recover(point: Point, tau: number): Point;
}

interface RankOne {
  readonly variable: number;
  readonly cone: number;
  readonly first: number;
  readonly a: Float64Array;
  /** S rises with the variable times this. */
  readonly sign: number;
}

function findRankOne({ A, c, cones }: Program): RankOne | undefined {
  const large: { cone: number; first: number; order: number }[] = [];
  let index = 0;
  forEachCone(cones, (cone, first) => {
    if (cone.type === 'semidefinite' && cone.order > LARGE_ORDER)
      large.push({ cone: index, first, order: cone.order });
    index++;
  });
  if (large.length === 0 || !c.includes(0)) return undefined;
  const { starts, indices, values } = transpose(A);
  for (const { cone, first, order } of large) {
    const count = packedLength(order, false);
    for (let variable = 0; variable < c.length; variable++) {
      const from = starts[variable];
      if (
        c[variable] !== 0 ||
        starts[variable + 1] - from !== count ||
        indices[from] !== first ||
        indices[from + count - 1] !== first + count - 1
      )
        continue;
      const column = values.subarray(from, from + count);
      const a = column
        .slice(0, order)
        .map((value, i) => (i === 0 ? value : Math.SQRT1_2 * value) / column[0]);
      let isRankOne = true;
      forEachPacked(order, false, (i, j, _, p) => {
        isRankOne &&=
          Math.abs((column[0] * a[i] * a[j] * (i === j ? 1 : Math.SQRT2)) / column[p] - 1) < ROUNDING;
      });
      if (isRankOne) return { variable, cone, first, a, sign: -Math.sign(column[0]) };
    }
  }
  return undefined;
}

/** The reduced program, if one variable is of that kind. */
export function reduceToFace(program: Program, algebra: Algebra): Reduced | undefined {
  const found = findRankOne(program);
  if (!found) return undefined;
  const { A, b, c, cones } = program;
  const { variable, first, a } = found;
  const n = a.length;
  const end = first + packedLength(n, false);
  const complement = new OrthogonalComplement(a);
  const triplets = { rows: [] as number[], columns: [] as number[], values: [] as number[] };
  const reducedB = new Float64Array(b.length - n);
  const addRow = (row: number, to: number, share: number): void => {
    reducedB[to] += share * b[row];
    for (let p = A.starts[row]; p < A.starts[row + 1]; p++) {
      if (A.indices[p] === variable) continue;
      triplets.rows.push(to);
      triplets.columns.push(A.indices[p] - Number(A.indices[p] > variable));
      triplets.values.push(share * A.values[p]);
    }
  };
  for (let row = 0; row < b.length; row++)
    if (row < first || row >= end) addRow(row, row < first ? row : row - n, 1);
  forEachPacked(n, false, (i, j, _, index) => {
    const row = first + index;
    if (b[row] !== 0 || A.starts[row + 1] - A.starts[row] > 1)
      complement.forEachShare(i, j, (to, share) => addRow(row, first + to, share));
  });
  const reduced: Program = {
    c: c.filter((_, j) => j !== variable),
    A: fromTriplets(reducedB.length, c.length - 1, triplets),
    b: reducedB,
    cones: cones.with(found.cone, { type: 'semidefinite', order: n - 1 }),
  };
  const widened = (vector: Float64Array): Float64Array => {
    const whole = new Float64Array(b.length);
    whole.set(vector.subarray(0, first));
    whole.set(complement.expand(vector.subarray(first)), first);
    whole.set(vector.subarray(end - n), end);
    return whole;
  };
  const recover = (point: Point, tau: number): Point => {
    const x = c.map((_, j) => (j === variable ? 0 : point.x[j - Number(j > variable)]));
    const [used, reducedUsed] = [times(A, x), times(reduced.A, point.x)];
    // S keeps the reduced program's residual, so that Wᵀ·S·W is that program's slack.
    for (let row = 0; row < reducedB.length; row++) reducedUsed[row] += point.s[row] - tau * reducedB[row];
    const s = widened(reducedUsed);
    for (let row = first; row < end; row++) s[row] += tau * b[row] - used[row];
    s.set(point.s.subarray(0, first));
    s.set(point.s.subarray(end - n), end);
    x[variable] = raiseUntilDefinite(found, program, s.subarray(first, end), algebra);
    return { x, s, z: widened(point.z) };
  };
  return { program: reduced, recover };
}

/** Gives the variable a value at which S is definite, and adds its term to S. Where there is none, S becomes NaN. */
function raiseUntilDefinite(
  { variable, cone, first, a, sign }: RankOne,
  { A, cones }: Program,
  S: Float64Array,
  algebra: Algebra,
): number {
  const term = new Float64Array(S.length);
  const unit = Math.abs(A.values[A.indices.indexOf(variable, A.starts[first])]);
  forEachPacked(a.length, false, (i, j, _, p) => (term[p] = unit * a[i] * a[j] * (i === j ? 1 : Math.SQRT2)));
  const size = largest(S);
  for (let i = 0; i < a.length; i++) S[packedIndex(a.length, i, i)] += SHIFT * size;
  const raised = new Float64Array(S.length);
  const shape = shapeOf(cones[cone]);
  for (let raises = 0, value = size / largest(term); raises < MOST_RAISES; raises++, value *= GROWTH) {
    for (let p = 0; p < S.length; p++) raised[p] = S[p] + value * term[p];
    if (!shape?.isInterior(raised, 'primal', algebra)) continue;
    S.set(raised);
    return sign * value;
  }
  S.fill(NaN);
  return NaN;
}
