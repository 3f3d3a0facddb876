import { peakOf } from '../dynamic-range.js';
import type { ComplexTensor } from '../tensor.js';
import type { Dimensions, Problem } from '../types.js';

/** weight·Σ wᴴ·A·w over the listed beams. A is `matrix`, or else the identity on `antennas`. */
export interface TransmitPart {
  readonly weight: number;
  readonly stations: readonly number[];
  readonly users: readonly number[];
  readonly subcarriers: readonly number[];
  readonly antennas: readonly number[];
  readonly matrix?: ComplexTensor;
}

/** weight·Σ of the power at a receiver over the listed streams. Receivers count the users, then the probes. */
export interface ReceivedPart {
  readonly weight: number;
  readonly receiver: number;
  readonly users: readonly number[];
  readonly subcarriers: readonly number[];
}

/** One inequality on a sum of powers: the form that every built-in takes, and that both methods start from. */
export interface Row {
  readonly name: string;
  readonly transmit: readonly TransmitPart[];
  readonly received: readonly ReceivedPart[];
  readonly sense: 'atMost' | 'atLeast';
  readonly boundW: number;
  /** The floor on a SINR that this row stands for, so that it is reported as one. */
  readonly sinr?: { readonly user: number; readonly subcarrier: number; readonly least: number };
}

/** Visits each beam of a part, with its offset in a [Q, K, L, N] tensor. */
export function forEachBeam(
  { users: K, subcarriers: L, antennas: N }: Dimensions,
  part: TransmitPart,
  visit: (offset: number, station: number, user: number, subcarrier: number) => void,
): void {
  for (const q of part.stations) {
    for (const k of part.users) for (const l of part.subcarriers) visit(((q * K + k) * L + l) * N, q, k, l);
  }
}

/** Whether the row only says that some antennas of some beams send nothing. */
export function forbidsBeams({ transmit, received, sense, boundW }: Row): boolean {
  const plain = transmit.every((part) => part.weight >= 0 && !part.matrix);
  return sense === 'atMost' && boundW === 0 && received.length === 0 && plain;
}

function beamPower({ antennas, matrix }: TransmitPart, { re, im }: ComplexTensor, offset: number): number {
  let power = 0;
  if (!matrix) {
    for (const n of antennas) power += re[offset + n] ** 2 + im[offset + n] ** 2;
    return power;
  }
  const N = antennas.length;
  for (let entry = 0; entry < N * N; entry++) {
    const [i, j] = [offset + Math.floor(entry / N), offset + (entry % N)];
    power +=
      matrix.re[entry] * (re[i] * re[j] + im[i] * im[j]) - matrix.im[entry] * (re[i] * im[j] - im[i] * re[j]);
  }
  return power;
}

/**
 * The row's sum in W, and the size of what went into it, which scales its rounding error.
 * `received[r]` holds receiver r's powers, shape [K, L].
 */
export function measureRow(
  problem: Problem,
  row: Row,
  beams: ComplexTensor,
  received: readonly Float64Array[],
): { value: number; magnitude: number } {
  const { dimensions } = problem;
  let value = 0;
  let magnitude = 0;
  const add = (term: number): void => {
    value += term;
    magnitude += Math.abs(term);
  };
  for (const part of row.transmit) {
    forEachBeam(dimensions, part, (offset) => add(part.weight * beamPower(part, beams, offset)));
  }
  for (const { weight, receiver, users, subcarriers } of row.received) {
    for (const j of users)
      for (const l of subcarriers) add(weight * received[receiver][j * dimensions.subcarriers + l]);
  }
  return { value, magnitude: Math.max(magnitude, nullScaleW(problem, row)) };
}

/** A null is never exact in floating point, so a bound of 0 is judged against the noise, or else the budget. */
export function nullScaleW({ noisePowerW, maxPowerW }: Problem, row: Row): number {
  if (row.boundW !== 0 || forbidsBeams(row)) return 0;
  if (row.received.length > 0)
    return noisePowerW * row.received.reduce((sum, part) => sum + Math.abs(part.weight), 0);
  const size = row.transmit.reduce((sum, part) => sum + Math.abs(part.weight) * peakOf(part.matrix), 0);
  return Math.min(...maxPowerW) * size;
}
