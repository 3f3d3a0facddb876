import { checkShape, type MatrixInput, readHermitian, readMatrix } from '../conic/model/constant-matrix.js';
import { readList, readNumber, readObject, wholeNumber } from '../input/fields.js';
import {
  type ComplexMatrix,
  congruence,
  eigenpairs,
  innerProduct,
  outer,
  zeroMatrix,
} from '../linalg/complex-matrix.js';
import { readBeams } from '../problem/beams.js';
import { range } from '../problem/constraints/expand.js';
import { wrapPhase } from '../problem/phases.js';
import { readProblem } from '../problem/read-problem.js';
import { type Receiver, userReceiver } from '../problem/received-power.js';
import type { AllocationInput, Dimensions, Problem } from '../problem/types.js';

/** One user on one subcarrier, by indices from 0. */
export interface Link {
  /** k */
  readonly user: number;
  /** l */
  readonly subcarrier: number;
  /** q. Leave it out for all Q·N antennas, station after station, which is how `coherent` combining is lifted. */
  readonly station?: number;
}

/** R = [Fᴴ·diag(h), g], of N × (M + 1), so that the link's row channel is (R·v)ᴴ. Its entries are amplitude gains. */
export function cascadeMatrix(problem: Problem, link: Link): ComplexMatrix {
  const checked = readProblem(problem);
  const { user, subcarrier, stations } = readLink(link, checked.dimensions);
  return cascadeTo(checked, userReceiver(checked, user), stations, subcarrier);
}

/** W = w·wᴴ in W, of N × N, for the beam that serves a link. */
export function liftBeam(problem: Problem, allocation: AllocationInput, link: Link): ComplexMatrix {
  const { dimensions } = readProblem(problem);
  const { users: K, subcarriers: L, antennas: N } = dimensions;
  const { user, subcarrier, stations } = readLink(link, dimensions);
  const { re, im } = readBeams(allocation?.beamformers, 'allocation.beamformers', dimensions);
  const w = zeroMatrix(stations.length * N, 1);
  stations.forEach((q, place) => {
    const from = ((q * K + user) * L + subcarrier) * N;
    w.re.set(re.subarray(from, from + N), place * N);
    w.im.set(im.subarray(from, from + N), place * N);
  });
  return outer(w);
}

/** V = v·vᴴ with v = [exp(−jθ); 1], of order M + 1, from θ in radians. */
export function liftPhases(phases: ArrayLike<number>): ComplexMatrix {
  return outer(phaseVector(readList(phases, 'phases', readNumber)));
}

/** θ in [0, 2π), from the leading eigenvector of V divided by its last entry. */
export function recoverPhases(V: MatrixInput): number[] {
  return leadingPhases(eigenpairs(readHermitian(V, 'V')).vectors);
}

/** X = R·V·Rᴴ, of N × N: the link's power gain, lifted. */
export function liftedGain(R: MatrixInput, V: MatrixInput): ComplexMatrix {
  const [cascade, phases] = [readMatrix(R, 'R'), readHermitian(V, 'V')];
  return congruence(checkShape(cascade, [cascade.shape[0], phases.shape[0]], 'R'), phases);
}

/** tr(W·X): the power in W that a beam delivers over a link. */
export function liftedPower(W: MatrixInput, X: MatrixInput): number {
  return innerProduct(...readPair(W, X));
}

export function readPair(W: MatrixInput, X: MatrixInput): [ComplexMatrix, ComplexMatrix] {
  const beam = readHermitian(W, 'W');
  return [beam, readHermitian(X, 'X', beam.shape[0])];
}

export function phaseVector(phases: readonly number[]): ComplexMatrix {
  const v = zeroMatrix(phases.length + 1, 1);
  v.re.set([...phases.map(Math.cos), 1]);
  v.im.set(phases.map((phase) => -Math.sin(phase)));
  return v;
}

/** The phases that a matrix's first column stands for. */
export function leadingPhases({ shape: [rows, columns], re, im }: ComplexMatrix): number[] {
  const angle = (m: number): number => Math.atan2(im[m * columns], re[m * columns]);
  return range(rows - 1).map((m) => wrapPhase(angle(rows - 1) - angle(m)));
}

/** R for any receiver, from the antennas of the listed stations. */
export function cascadeTo(
  problem: Problem,
  receiver: Receiver,
  stations: readonly number[],
  l: number,
): ComplexMatrix {
  const { subcarriers: L, antennas: N, elements: M } = problem.dimensions;
  const { direct: g, reflected: h } = receiver;
  const F = problem.channels.bsToIrs;
  const R = zeroMatrix(stations.length * N, M + 1);
  stations.forEach((q, place) => {
    for (let n = 0; n < N; n++) {
      const row = (place * N + n) * (M + 1);
      for (let m = 0; F && h && m < M; m++) {
        const from = ((q * L + l) * M + m) * N + n;
        R.re[row + m] = F.re[from] * h.re[l * M + m] + F.im[from] * h.im[l * M + m];
        R.im[row + m] = F.re[from] * h.im[l * M + m] - F.im[from] * h.re[l * M + m];
      }
      R.re[row + M] = g?.re[(q * L + l) * N + n] ?? 0;
      R.im[row + M] = g?.im[(q * L + l) * N + n] ?? 0;
    }
  });
  return R;
}

export function readIndex(value: unknown, path: string, count: number): number {
  return readNumber(value, path, wholeNumber(0, count - 1));
}

function readLink(
  link: unknown,
  dimensions: Dimensions,
): { user: number; subcarrier: number; stations: number[] } {
  const { user, subcarrier, station } = readObject(link, 'link', ['user', 'subcarrier', 'station']);
  return {
    user: readIndex(user, 'link.user', dimensions.users),
    subcarrier: readIndex(subcarrier, 'link.subcarrier', dimensions.subcarriers),
    stations:
      station === undefined
        ? range(dimensions.stations)
        : [readIndex(station, 'link.station', dimensions.stations)],
  };
}
