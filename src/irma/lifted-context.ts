import { type Expression, readScalar, type Scalar, type Terms } from '../conic/model/expression.js';
import { type MatrixExpression, readMatrixForm } from '../conic/model/matrix-expression.js';
import { liftPhases, readIndex } from '../dc/lifting.js';
import { POSITIVE, readNumber } from '../input/fields.js';
import { compiledConstraints } from '../problem/constraints/compile.js';
import { range } from '../problem/constraints/expand.js';
import { quadraticConstraint } from '../problem/constraints/factories.js';
import type { ReceivedTerm, TransmitTerm } from '../problem/constraints/types.js';
import type { LiftedContext } from '../problem/types.js';
import { type PowerSum, powerSum } from './power-sums.js';
import { recover } from './recover.js';
import type { UserBits } from './user-bits.js';
import type { Side, Variables } from './variables.js';

/** What a custom constraint's lifted form is given. `soften` adds left ≤ right, for sides of about `size`. */
export function liftedContext(
  variables: Variables,
  userBits: (user: number) => UserBits,
  soften: (left: Scalar, right: Scalar, size: number) => void,
): LiftedContext {
  const { point, model, surface } = variables;
  const { network } = point;
  const { problem } = network;
  const { stations: Q, users: K, subcarriers: L, antennas: N } = problem.dimensions;
  const sumOf = (term: TransmitTerm | ReceivedTerm): PowerSum => {
    const { rows, probes } = compiledConstraints({
      ...problem,
      constraints: [quadraticConstraint({ terms: [term], atMostW: 1 })],
    });
    return powerSum(network, rows[0], probes, 1);
  };
  const atMost = (left: Scalar, right: Scalar, scale = sizeOf(left, right)): void =>
    soften(left, right, readNumber(scale, 'scale', POSITIVE));
  let V: MatrixExpression | undefined;
  return {
    problem,
    allocation: recover(point, 'signal'),
    model,
    beamMatrix(q, k, l) {
      const { beam, firstRow } = network.locate(
        readIndex(q, 'station', Q),
        readIndex(k, 'user', K),
        readIndex(l, 'subcarrier', L),
      );
      return variables.beams[beam.index]
        .submatrix(range(N).map((n) => firstRow + n))
        .times(problem.maxPowerW[q]);
    },
    phaseMatrix: () =>
      (V ??=
        surface?.rotated.congruence(point.spectrum.vectors) ??
        readMatrixForm(liftPhases(network.heldPhases ?? []), 'V')),
    sentPower: (term) => variables.boundSum(sumOf({ ...term, kind: 'transmit' }), 'upper'),
    receivedPower(term) {
      const powers = sumOf({ ...term, kind: 'received' });
      const made: Partial<Record<Side, Expression>> = {};
      return {
        get lower() {
          return (made.lower ??= variables.boundSum(powers, 'lower'));
        },
        get upper() {
          return (made.upper ??= variables.boundSum(powers, 'upper'));
        },
      };
    },
    sinr: (k, l) => userBits(readIndex(k, 'user', K)).sinr[readIndex(l, 'subcarrier', L)],
    bits: (k) => userBits(readIndex(k, 'user', K)).bits,
    atMost,
    atLeast: (left, right, scale) => atMost(right, left, scale),
  };
}

/** A side that is a plain number, or else the largest number in either side, since variables are about 1. */
function sizeOf(left: Scalar, right: Scalar): number {
  const plain = [left, right].find((side) => typeof side === 'number' && side !== 0);
  if (typeof plain === 'number') return Math.abs(readScalar(plain, 'bound').constant);
  const largest = ({ constant, coefficients }: Terms): number =>
    Array.from(coefficients).reduce((most, value) => Math.max(most, Math.abs(value)), Math.abs(constant));
  return Math.max(largest(readScalar(left, 'left')), largest(readScalar(right, 'right'))) || 1;
}
