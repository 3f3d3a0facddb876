// A product a·b is the same for (α·a, b/α), but its split into two convex functions is not. α is the `balance`.
import type { MatrixInput } from '../conic/model/constant-matrix.js';
import { POSITIVE, readNumber } from '../input/fields.js';
import { combination, innerProduct } from '../linalg/complex-matrix.js';
import { readPair } from './lifting.js';

/** ½(α·χ + I/α)², for a SINR χ and an interference plus noise I. f1 − f2 = χ·I, and α = 1 is the paper's. */
export function f1(sinr: number, interference: number, balance = 1): number {
  const [a, b] = balancedPair(sinr, interference, balance);
  return (a + b) ** 2 / 2;
}

/** ½(α·χ)² + ½(I/α)² */
export function f2(sinr: number, interference: number, balance = 1): number {
  const [a, b] = balancedPair(sinr, interference, balance);
  return (a * a + b * b) / 2;
}

/** ‖α·W + X/α‖²_F, for a user's own beam W and its lifted gain X = R·V·Rᴴ. ½(f3 − f4) = tr(W·X). */
export function f3(W: MatrixInput, X: MatrixInput, balance = 1): number {
  const [beam, gain] = readPair(W, X);
  const sum = combination(readBalance(balance), beam, 1 / balance, gain);
  return innerProduct(sum, sum);
}

/** ‖α·W‖²_F + ‖X/α‖²_F */
export function f4(W: MatrixInput, X: MatrixInput, balance = 1): number {
  const [beam, gain] = readPair(W, X);
  return readBalance(balance) ** 2 * innerProduct(beam, beam) + innerProduct(gain, gain) / balance ** 2;
}

/** {@link f3} for another user's beam W, which interferes. ½(f5 − f6) = tr(W·X). */
export const f5: typeof f3 = f3;

/** {@link f4} for another user's beam W. */
export const f6: typeof f4 = f4;

export function readBalance(balance: unknown): number {
  return readNumber(balance, 'balance', POSITIVE);
}

function balancedPair(sinr: number, interference: number, balance: number): [number, number] {
  return [
    readBalance(balance) * readNumber(sinr, 'sinr'),
    readNumber(interference, 'interference') / balance,
  ];
}
