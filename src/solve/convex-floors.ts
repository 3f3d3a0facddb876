// With the phases held and one subcarrier, a floor on bits is a floor on one SINR. Every constraint is then linear in the
// matrices W = w·wᴴ, and whether some W ⪰ 0 meet them all is a semidefinite program.
import { readMatrix } from '../conic/model/constant-matrix.js';
import type { Form } from '../conic/model/expression.js';
import { dot, sum } from '../conic/model/functions.js';
import { MatrixForm } from '../conic/model/matrix-expression.js';
import { Model } from '../conic/model/model.js';
import { readSettings } from '../conic/settings.js';
import { phaseVector } from '../dc/lifting.js';
import { Iterate } from '../irma/iterate.js';
import { Network } from '../irma/network.js';
import { budgetsOf, limitsOf, matricesOf, type PowerSum } from '../irma/power-sums.js';
import { recover } from '../irma/recover.js';
import {
  combination,
  type ComplexMatrix,
  eigenpairs,
  frobeniusNorm,
  identityMatrix,
  outer,
  product,
  squareRoot,
  submatrix,
  zeroMatrix,
} from '../linalg/complex-matrix.js';
import { compiledConstraints } from '../problem/constraints/compile.js';
import { backoffs } from '../problem/objectives/quantities.js';
import type { SearchContext } from '../problem/search.js';
import { readSettingsAtPhases, surfaceTypeOf } from '../problem/surfaces/index.js';
import { bitTolerance, TOLERANCE } from '../problem/tolerance.js';
import type { Allocation, Problem } from '../problem/types.js';
import { sinrForNats } from '../rate/model.js';

/** The most of matrices × inequalities × order³, to which the time is in proportion. */
const MAX_WORK = 1e8;
/** An eigenvalue's rounding error, as a share of the sizes that were summed to its matrix. */
const ROUNDING = 1e-14;
/** The exact model's tolerance is a share of a row's terms, which may be far larger than its bound. */
const ROOM = 100 * TOLERANCE.relativePower;

/** sum ≤ bound */
interface Inequality extends PowerSum {
  readonly bound: number;
}

/** A proof that no allocation exists, or else the beams that leave the most room, which the exact model must judge. */
export type FloorsVerdict =
  { readonly proved: true } | { readonly proved: false; readonly allocation: Allocation };

/** Every inequality that is linear in W, each loosened by the exact model's tolerance. */
function inequalitiesOf(network: Network): Inequality[] {
  const { problem, receptions } = network;
  const backoff = backoffs(problem);
  const floors = problem.users.flatMap(({ minBits }, k) => {
    if (minBits === 0) return [];
    const nats = ((minBits - bitTolerance(minBits)) * Math.LN2) / problem.symbolsPerFrame;
    const sinr = Math.max(sinrForNats(nats, backoff[k], problem.rateModel), 1e-100);
    const [{ signal, interference }] = receptions[k];
    const received = [
      { weight: 1, arrivals: interference },
      { weight: -1 / sinr, arrivals: signal },
    ];
    return { sent: new Map(), received, bound: -1 };
  });
  const limits = [...budgetsOf(network), ...limitsOf(network)];
  return [...floors, ...limits.map((limit) => ({ ...limit, bound: limit.bound + ROOM * limit.unit }))];
}

/**
 * Whether multipliers y ≥ 0 prove the inequalities contradictory. Their weighted sum says Σ tr(M·W) ≤ Σ y·bound, where
 * M = Σ y·C. But the traces of the W add to at most Q, so the left side is at least Q times the lowest eigenvalue.
 */
function isContradiction(
  { problem, backend }: Network,
  inequalities: readonly Inequality[],
  matrices: readonly ComplexMatrix[][],
  y: readonly number[],
): boolean {
  const lowest = matrices.reduce((least, own) => {
    const M = own.reduce((partial, C, i) => combination(1, partial, y[i], C), zeroMatrix(own[0].shape[0]));
    const roundingError = own.reduce((size, C, i) => size + ROUNDING * y[i] * frobeniusNorm(C), 0);
    return Math.min(least, Math.min(...eigenpairs(M, backend).values) - roundingError);
  }, 0);
  const traces = problem.dimensions.stations * (1 + ROOM);
  return traces * lowest > inequalities.reduce((right, { bound }, i) => right + y[i] * bound, 0);
}

function isSmallEnough(problem: Problem): boolean {
  const { stations: Q, users: K, antennas: N } = problem.dimensions;
  const order = problem.combining === 'coherent' ? Q * N : N;
  const inequalities = K + Q + compiledConstraints(problem).rows.length;
  return ((Q * N * K) / order) * inequalities * Math.max(order, 8) ** 3 <= MAX_WORK;
}

/**
 * Decides whether the floors can be met, where that is convex. It leaves out custom constraints, which cannot undo a
 * proof. It gives nothing for any other problem, or if time runs out.
 */
export function* decideFloors(
  problem: Problem,
  context: SearchContext,
): Generator<void, FloorsVerdict | undefined> {
  const { subcarriers, elements } = problem.dimensions;
  const phases = elements === 0 ? [] : context.fixedSurface?.phases;
  const isIdeal = elements === 0 || surfaceTypeOf(problem) === 'ideal';
  if (subcarriers > 1 || !phases || !isIdeal || !isSmallEnough(problem)) return undefined;
  const { backend, deadline } = context;
  // A bounded error is not linear in W. It only lowers SINRs, so a proof without it stands.
  const channelError = problem.channelError?.model === 'gaussian' ? problem.channelError : undefined;
  const network = new Network({ ...problem, objective: undefined, channelError }, backend, phases);
  const inequalities = inequalitiesOf(network);
  const beams = network.beams.filter(({ allowed }) => allowed.length > 0);
  const byBeam = inequalities.map((inequality) => matricesOf(inequality, ({ cascade }) => outer(cascade)));
  // Each beam's C in each inequality, over the rows that no mask forbids.
  const matrices = beams.map((beam) =>
    byBeam.map((own) =>
      submatrix(own.get(beam) ?? zeroMatrix(beam.entries.length), beam.allowed, beam.allowed),
    ),
  );

  // The dual of making the largest miss least. It has few variables, and the W are its multipliers.
  const model = new Model();
  const y = model.vector(inequalities.length);
  model.inCone('nonnegative', y);
  model.equal(sum(y), 1);
  model.minimize(
    dot(
      inequalities.map(({ bound }) => bound),
      y,
    ),
  );
  const cones = matrices.map((own) => {
    const [order] = own[0].shape;
    const entry = (row: number, column: number, imaginary: boolean): Form =>
      dot(
        own.map(({ re, im }) => (imaginary ? im : re)[row * order + column]),
        y,
      ) as Form;
    return model.semidefinite(MatrixForm.build(order, true, entry));
  });
  const result = yield* model.steps({ ...readSettings({ backend, tolerance: 1e-10 }), deadline });
  const multipliers = result.value(y).map((value) => Math.max(0, value));
  if (result.status === 'time-limit' || !multipliers.every(Number.isFinite)) return undefined;
  if (isContradiction(network, inequalities, matrices, multipliers)) return { proved: true };

  const factors = network.beams.map((beam) => {
    const order = beam.entries.length;
    if (beam.allowed.length === 0) return zeroMatrix(order);
    const W = readMatrix(result.dual(cones[beams.indexOf(beam)]), 'dual');
    return product(submatrix(identityMatrix(order), undefined, beam.allowed), squareRoot(W, backend));
  });
  const { beamformers } = recover(Iterate.within(network, factors, phaseVector([])), 'signal');
  return { proved: false, allocation: { ...readSettingsAtPhases(phases, '', problem), beamformers } };
}
