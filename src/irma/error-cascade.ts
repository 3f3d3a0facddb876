import { type ComplexMatrix, zeroMatrix } from '../linalg/complex-matrix.js';
import type { Uncertainty } from '../problem/errors/index.js';
import type { Problem } from '../problem/types.js';

/**
 * E = [σ_h·Fᴴ, σ_g·I] for the antennas of the listed stations. On an ideal surface a Gaussian error adds tr(W·E·Eᴴ) to
 * the user's noise, whatever the phases.
 */
export function errorCascade(
  problem: Problem,
  { direct, irsToUser }: Uncertainty,
  { user, stations, subcarrier }: { user: number; stations: readonly number[]; subcarrier: number },
): ComplexMatrix {
  const { subcarriers: L, antennas: N, elements: M } = problem.dimensions;
  const F = problem.channels.bsToIrs;
  const rows = stations.length * N;
  const E = zeroMatrix(rows, M + rows);
  for (let row = 0; row < rows; row++) {
    for (let m = 0; F && m < M; m++) {
      const from = ((stations[Math.floor(row / N)] * L + subcarrier) * M + m) * N + (row % N);
      E.re[row * (M + rows) + m] = irsToUser[user] * F.re[from];
      E.im[row * (M + rows) + m] = -irsToUser[user] * F.im[from];
    }
    E.re[row * (M + rows) + M + row] = direct[user];
  }
  return E;
}
