import { packetBits } from '../rate/model.js';
import { readAllocation } from './allocation.js';
import { compiledConstraints } from './constraints/compile.js';
import { customMargin } from './constraints/custom.js';
import { measureRow, type Row } from './constraints/rows.js';
import { uncertaintyOf } from './errors/index.js';
import { robustSinrs } from './errors/robust-sinr.js';
import { objectiveValueOf } from './objectives/index.js';
import { weightedBits } from './objectives/quantities.js';
import { offsetFromGrid } from './phases.js';
import { readProblem } from './read-problem.js';
import { groupPowers, rowChannels, streamPowers, userReceiver } from './received-power.js';
import { coefficientsOf } from './surfaces/index.js';
import { bitTolerance, TOLERANCE } from './tolerance.js';
import type { Allocation, AllocationInput, Problem } from './types.js';
import type { ConstraintReport, Evaluation } from './evaluation.js';

/** Scores any allocation with the exact model: SINRs, bits, powers, and every constraint's margin. */
export function evaluate(problem: Problem, allocation: AllocationInput): Evaluation {
  const checked = readProblem(problem);
  return evaluateChecked(checked, readAllocation(allocation, 'allocation', checked));
}

/** {@link evaluate} for input that is already checked. */
export function evaluateChecked(problem: Problem, allocation: Allocation): Evaluation {
  const { users, symbolsPerFrame, rateModel } = problem;
  const { rows, probes, custom } = compiledConstraints(problem);
  const receivers = [...users.map((_, k) => userReceiver(problem, k)), ...probes];
  const [coefficients, beams] = [coefficientsOf(problem, allocation), allocation.beamformers];
  const powers = receivers.map((one) => groupPowers(problem, rowChannels(problem, one, coefficients), beams));
  const received = powers.map((byGroup) => streamPowers(problem, byGroup));
  const uncertainty = uncertaintyOf(problem);
  const sinr = uncertainty
    ? robustSinrs(problem, uncertainty, { coefficients, beams, powers })
    : users.map((_, k) => sinrOfUser(problem, k, received[k]));
  const userBits = users.map((user, k) =>
    Math.max(0, packetBits(sinr[k], symbolsPerFrame, user.errorProbability, rateModel)),
  );
  const { stationPowerW, userPowerW } = sentPowers(problem, allocation);

  const rowReport = (row: Row): ConstraintReport => {
    if (row.sinr) {
      const { user, subcarrier, least } = row.sinr;
      return report(row.name, sinr[user][subcarrier], 'atLeast', least, '', TOLERANCE.relativePower * least);
    }
    const { value, magnitude } = measureRow(problem, row, beams, received);
    return report(row.name, value, row.sense, row.boundW, 'W', TOLERANCE.relativePower * magnitude);
  };
  const constraints = [
    ...problem.maxPowerW.map((budget, q) =>
      report(`maxPowerW[${q}]`, stationPowerW[q], 'atMost', budget, 'W', TOLERANCE.relativePower * budget),
    ),
    ...users.map(({ minBits }, user) => ({
      ...report(`users[${user}].minBits`, userBits[user], 'atLeast', minBits, 'bits', bitTolerance(minBits)),
      user,
    })),
    ...gridReports(problem, allocation),
    ...rows.map(rowReport),
    ...custom.map((one) =>
      report(one.name, customMargin(one, allocation, problem), 'atLeast', 0, '', one.tolerance),
    ),
  ];
  const violations = constraints.filter((constraint) => !constraint.satisfied);
  return {
    feasible: violations.length === 0,
    objectiveValue: objectiveValueOf(problem, { userBits, stationPowerW, sinr }),
    objectiveBits: weightedBits(problem, userBits),
    userBits,
    sinr,
    stationPowerW,
    userPowerW,
    constraints,
    violations,
  };
}

function report(
  name: string,
  value: number,
  sense: Row['sense'],
  bound: number,
  unit: string,
  tolerance: number,
): ConstraintReport {
  const margin = sense === 'atMost' ? bound - value : value - bound;
  return { name, value, bound, margin, unit, satisfied: margin >= -tolerance };
}

function gridReports(
  { phaseBits }: Problem,
  { phases, transmitPhases = [] }: Allocation,
): ConstraintReport[] {
  if (phaseBits === undefined) return [];
  const furthest = [...phases, ...transmitPhases].reduce(
    (most, phase) => Math.max(most, Math.abs(offsetFromGrid(phase, phaseBits))),
    0,
  );
  return [report('phaseBits', furthest, 'atMost', 0, 'rad', TOLERANCE.phaseRad)];
}

function sinrOfUser({ dimensions, noisePowerW }: Problem, user: number, received: Float64Array): number[] {
  const { users: K, subcarriers: L } = dimensions;
  const sinr: number[] = [];
  for (let l = 0; l < L; l++) {
    let disturbance = noisePowerW;
    for (let j = 0; j < K; j++) if (j !== user) disturbance += received[j * L + l];
    sinr.push(received[user * L + l] / disturbance);
  }
  return sinr;
}

function sentPowers(
  problem: Problem,
  allocation: Allocation,
): Pick<Evaluation, 'stationPowerW' | 'userPowerW'> {
  const { stations: Q, users: K, subcarriers: L, antennas: N } = problem.dimensions;
  const { re, im } = allocation.beamformers;
  const stationPowerW = new Array<number>(Q).fill(0);
  const userPowerW = problem.users.map(() => new Array<number>(L).fill(0));
  for (let q = 0, i = 0; q < Q; q++) {
    for (let k = 0; k < K; k++) {
      for (let l = 0; l < L; l++) {
        let power = 0;
        for (let n = 0; n < N; n++, i++) power += re[i] * re[i] + im[i] * im[i];
        stationPowerW[q] += power;
        userPowerW[k][l] += power;
      }
    }
  }
  return { stationPowerW, userPowerW };
}
