import { cascadeTo, phaseVector } from '../dc/lifting.js';
import type { Frame } from '../dc/monotonic.js';
import { type ComplexMatrix, frobeniusNorm, outer, product } from '../linalg/complex-matrix.js';
import type { Backend } from '../linalg/workspace.js';
import { compiledConstraints } from '../problem/constraints/compile.js';
import { range } from '../problem/constraints/expand.js';
import { uncertaintyOf } from '../problem/errors/index.js';
import type { LiftedObjective } from '../problem/objectives/forms.js';
import { liftedFormOf } from '../problem/objectives/index.js';
import { budgetShares, relativeWeights } from '../problem/objectives/quantities.js';
import { type Receiver, userReceiver } from '../problem/received-power.js';
import type { Problem } from '../problem/types.js';
import { errorCascade } from './error-cascade.js';

/** One lifted matrix W: a user's stream on one subcarrier, from one station or, if coherent, from all. */
export interface Beam {
  readonly index: number;
  readonly group: number;
  readonly user: number;
  readonly subcarrier: number;
  /** For each row of W: its station, its place in a [Q, K, L, N] tensor, and its unit in √W. */
  readonly stations: readonly number[];
  readonly entries: readonly number[];
  readonly units: readonly number[];
  /** The rows that no mask forbids. */
  readonly allowed: readonly number[];
}

/** The way from one group of antennas to one receiver on one subcarrier. */
export interface Path {
  /** R, in units where the noise and each budget are 1. With the phases held, it is the one column R·v. */
  readonly cascade: ComplexMatrix;
  /** ‖R‖²_F, the mean gain over random phases. */
  readonly meanGain: number;
  /** X = R·Rᴴ, for the path through a channel error, which no phase changes. */
  readonly constantGain?: ComplexMatrix;
}

/** A beam on its way to a receiver, which gets the power tr(W·X). */
export interface Arrival {
  readonly beam: Beam;
  readonly path: Path;
}

/** The arrivals that make up one user's SINR on one subcarrier. */
export interface Reception {
  readonly signal: readonly Arrival[];
  /** The other users' streams, and then `throughError`. */
  readonly interference: readonly Arrival[];
  /** What every stream, its own too, leaks through a Gaussian channel error. */
  readonly throughError: readonly Arrival[];
}

/** A problem in lifted form. Channels are divided by the noise amplitude, and beams by the budget's. */
export class Network {
  readonly beams: readonly Beam[];
  /** `[k][l]` */
  readonly receptions: readonly (readonly Reception[])[];
  readonly userReceivers: readonly Receiver[];
  readonly frames: readonly Frame[];
  /** The users' weights over the largest, so that the penalties keep their meaning. */
  readonly weights: readonly number[];
  readonly objective: LiftedObjective;
  /** Each station's share of the budgets' sum. */
  readonly budgetShares: Float64Array;
  /** The order of V; 1 where there are no phases to choose. */
  readonly order: number;
  /** The trace of W if a budget were spread evenly. */
  readonly evenShare: number;
  /** The stations whose antennas share one matrix W. */
  readonly groups: readonly number[][];
  private readonly paths = new WeakMap<Receiver, Path[]>();

  constructor(
    readonly problem: Problem,
    readonly backend: Backend,
    readonly heldPhases?: readonly number[],
  ) {
    const { stations: Q, users: K, subcarriers: L, antennas: N, elements: M } = problem.dimensions;
    const { forbidden } = compiledConstraints(problem);
    this.order = heldPhases ? 1 : M + 1;
    this.evenShare = 1 / (K * L);
    this.groups = problem.combining === 'coherent' ? [range(Q)] : range(Q).map((q) => [q]);
    this.beams = range(this.groups.length * K * L).map((index) => {
      const [group, user, subcarrier] = [Math.floor(index / (K * L)), Math.floor(index / L) % K, index % L];
      const stations = this.groups[group].flatMap((q) => range(N).map(() => q));
      const entries = stations.map((q, row) => ((q * K + user) * L + subcarrier) * N + (row % N));
      const units = stations.map((q) => Math.sqrt(problem.maxPowerW[q]));
      const allowed = range(entries.length).filter((row) => !forbidden?.[entries[row]]);
      return { index, group, user, subcarrier, stations, entries, units, allowed };
    });
    this.userReceivers = range(K).map((k) => userReceiver(problem, k));
    this.receptions = this.userReceivers.map((receiver, k) =>
      range(L).map((l) => {
        const others = range(K).flatMap((j) => (j === k ? [] : this.arrivals(receiver, j, l)));
        const throughError = this.arrivalsThroughError(k, l);
        return {
          signal: this.arrivals(receiver, k, l),
          interference: [...others, ...throughError],
          throughError,
        };
      }),
    );
    const { symbolsPerFrame, rateModel, users } = problem;
    this.frames = users.map(({ errorProbability }) => ({ symbolsPerFrame, errorProbability, rateModel }));
    this.weights = [...relativeWeights(problem)];
    this.objective = liftedFormOf(problem);
    this.budgetShares = budgetShares(problem);
  }

  /** The matrix that holds a station's beam, and the first of its N rows there. */
  locate(station: number, user: number, subcarrier: number): { beam: Beam; firstRow: number } {
    const beam = this.beamOf(this.groups.length > 1 ? station : 0, user, subcarrier);
    return { beam, firstRow: beam.stations.indexOf(station) };
  }

  /** The beams of one stream that can reach a receiver. */
  arrivals(receiver: Receiver, user: number, subcarrier: number): Arrival[] {
    return this.groups
      .map((_, group) => this.beamOf(group, user, subcarrier))
      .map((beam) => ({ beam, path: this.path(receiver, beam) }))
      .filter(({ beam, path }) => beam.allowed.length > 0 && path.meanGain > 0);
  }

  beamOf(group: number, user: number, subcarrier: number): Beam {
    const { users: K, subcarriers: L } = this.problem.dimensions;
    return this.beams[(group * K + user) * L + subcarrier];
  }

  path(receiver: Receiver, beam: Beam): Path {
    const { group, subcarrier } = beam;
    const known = this.paths.get(receiver) ?? [];
    this.paths.set(receiver, known);
    const index = subcarrier * this.groups.length + group;
    if (known[index]) return known[index];
    const R = this.inUnits(cascadeTo(this.problem, receiver, this.groups[group], subcarrier), beam);
    return (known[index] = pathOf(this.heldPhases ? product(R, phaseVector(this.heldPhases)) : R));
  }

  private arrivalsThroughError(user: number, subcarrier: number): Arrival[] {
    const { problem } = this;
    const uncertainty = uncertaintyOf(problem);
    if (!uncertainty) return [];
    return this.groups.flatMap((stations, group) => {
      const beams = problem.users.map((_, j) => this.beamOf(group, j, subcarrier));
      const E = this.inUnits(errorCascade(problem, uncertainty, { user, stations, subcarrier }), beams[0]);
      const path = { ...pathOf(E), constantGain: outer(E) };
      return beams.flatMap((beam) => (beam.allowed.length > 0 && path.meanGain > 0 ? { beam, path } : []));
    });
  }

  /** Scales amplitude gains in place, to the units of the noise and of a beam's budgets. */
  private inUnits(R: ComplexMatrix, { units }: Beam): ComplexMatrix {
    const noise = Math.sqrt(this.problem.noisePowerW);
    for (const part of [R.re, R.im])
      part.forEach((value, p) => (part[p] = (value / noise) * units[Math.floor(p / R.shape[1])]));
    return R;
  }
}

function pathOf(cascade: ComplexMatrix): Path {
  // A gain too small to square carries nothing, and would make its scaling overflow.
  const meanGain = frobeniusNorm(cascade) ** 2;
  return { cascade, meanGain: meanGain > 1e-100 ? meanGain : 0 };
}
