import { phaseVector } from '../dc/lifting.js';
import {
  combination,
  type ComplexMatrix,
  eigenpairs,
  innerProduct,
  outer,
  product,
  zeroMatrix,
} from '../linalg/complex-matrix.js';
import { dot } from '../linalg/vectors.js';
import type { LiftedQuantities } from '../problem/objectives/forms.js';
import type { Allocation } from '../problem/types.js';
import { packetBits } from '../rate/model.js';
import type { Arrival, Network, Path } from './network.js';
import type { PowerSum } from './power-sums.js';

/** The least share of the budgets that counts as sent, since objectives take its logarithm. */
const LEAST_POWER = 1e-30;

/** A point of the lifted problem, held as factors: W = F·Fᴴ for each beam, and V likewise. */
export class Iterate {
  readonly beams: readonly ComplexMatrix[];
  private readonly gains = new Map<Path, ComplexMatrix>();
  private knownEvenShare?: number;
  private knownSinrs?: number[][];
  private knownSpectrum?: ReturnType<typeof eigenpairs>;

  constructor(
    readonly network: Network,
    readonly beamFactors: readonly ComplexMatrix[],
    readonly surfaceFactor: ComplexMatrix,
  ) {
    this.beams = beamFactors.map(outer);
  }

  /** The point of rank one that stands for an allocation, less its forbidden entries. */
  static of(network: Network, { phases, beamformers: { re, im } }: Allocation): Iterate {
    const factors = network.beams.map(({ entries, units, allowed }) => {
      const w = zeroMatrix(entries.length, 1);
      for (const row of allowed)
        [w.re[row], w.im[row]] = [re[entries[row]] / units[row], im[entries[row]] / units[row]];
      return w;
    });
    return Iterate.within(network, factors, phaseVector(network.order > 1 ? phases : []));
  }

  /** The point with these factors, scaled in place to meet the budgets and V's unit diagonal. */
  static within(network: Network, beamFactors: ComplexMatrix[], surfaceFactor: ComplexMatrix): Iterate {
    const powers = spentShares(network, beamFactors);
    for (const { index, stations } of network.beams) {
      stations.forEach(
        (q, row) => powers[q] > 1 && scaleRow(beamFactors[index], row, 1 / Math.sqrt(powers[q])),
      );
    }
    for (let m = 0; m < network.order; m++)
      scaleRow(surfaceFactor, m, 1 / Math.sqrt(rowPower(surfaceFactor, m) || 1));
    return new Iterate(network, beamFactors, surfaceFactor);
  }

  /** X = R·V·Rᴴ */
  gain(path: Path): ComplexMatrix {
    const gain =
      path.constantGain ?? this.gains.get(path) ?? outer(product(path.cascade, this.surfaceFactor));
    this.gains.set(path, gain);
    return gain;
  }

  /** The power that some beams deliver, over the noise. */
  power(arrivals: readonly Arrival[]): number {
    let sum = 0;
    for (const { beam, path } of arrivals) sum += innerProduct(this.beams[beam.index], this.gain(path));
    return Math.max(0, sum);
  }

  sumOf({ sent, received }: PowerSum): number {
    let sum = 0;
    for (const [beam, C] of sent) sum += innerProduct(C, this.beams[beam.index]);
    for (const { weight, arrivals } of received) sum += weight * this.power(arrivals);
    return sum;
  }

  /** `[k][l]` */
  get sinrs(): number[][] {
    return (this.knownSinrs ??= this.network.receptions.map((links) =>
      links.map(({ signal, interference }) => this.power(signal) / (1 + this.power(interference))),
    ));
  }

  /** A user's bits, which may be negative. */
  bits(user: number, sinr: readonly number[] = this.sinrs[user]): number {
    const { symbolsPerFrame, users, rateModel } = this.network.problem;
    return packetBits(sinr, symbolsPerFrame, users[user].errorProbability, rateModel);
  }

  /** What an objective reads of this point. */
  get quantities(): LiftedQuantities<number> {
    const sent = dot(spentShares(this.network, this.beamFactors), this.network.budgetShares);
    return { bits: (user) => this.bits(user), power: Math.max(sent, LEAST_POWER) };
  }

  /** The trace of W if the power were spread evenly: the budgets, or what is sent where the objective saves power. */
  get evenShare(): number {
    const { evenShare, objective } = this.network;
    return (this.knownEvenShare ??= objective.readsPower ? evenShare * this.quantities.power : evenShare);
  }

  /** V's eigenvalues, largest first, and its eigenvectors. */
  get spectrum(): ReturnType<typeof eigenpairs> {
    return (this.knownSpectrum ??= eigenpairs(outer(this.surfaceFactor), this.network.backend));
  }

  /** The least r that the rank cone allows: V's second eigenvalue. */
  get secondEigenvalue(): number {
    return Math.max(0, this.spectrum.values[1] ?? 0);
  }

  /** This point moved by `length` times the step between two others. All three have square factors. */
  moved(length: number, from: Iterate, to: Iterate): Iterate {
    const move = (own: ComplexMatrix, a: ComplexMatrix, b: ComplexMatrix): ComplexMatrix =>
      combination(1, own, length, combination(1, b, -1, a));
    return Iterate.within(
      this.network,
      this.beamFactors.map((own, b) => move(own, from.beamFactors[b], to.beamFactors[b])),
      move(this.surfaceFactor, from.surfaceFactor, to.surfaceFactor),
    );
  }
}

/** The share of its budget that each station sends. */
function spentShares({ problem, beams }: Network, beamFactors: readonly ComplexMatrix[]): number[] {
  const shares = problem.maxPowerW.map(() => 0);
  for (const { index, stations } of beams)
    stations.forEach((q, row) => (shares[q] += rowPower(beamFactors[index], row)));
  return shares;
}

function rowPower({ shape: [, columns], re, im }: ComplexMatrix, row: number): number {
  let power = 0;
  for (let p = row * columns; p < (row + 1) * columns; p++) power += re[p] * re[p] + im[p] * im[p];
  return power;
}

function scaleRow({ shape: [, columns], re, im }: ComplexMatrix, row: number, factor: number): void {
  for (let p = row * columns; p < (row + 1) * columns; p++) {
    re[p] *= factor;
    im[p] *= factor;
  }
}
