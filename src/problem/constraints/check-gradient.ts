import { InputError } from '../../input/error.js';
import { dot } from '../../linalg/vectors.js';
import { readAllocation, zeroBeams } from '../allocation.js';
import { createRandom, type Random } from '../random.js';
import { readProblem } from '../read-problem.js';
import { smoothValue } from './custom.js';
import type { Allocation, AllocationInput, CustomConstraint, Problem } from '../types.js';

const STEP = 1e-5;
const DIRECTIONS = 8;

/** How a smooth form's gradient compares with central differences. */
export interface GradientCheck {
  /** Whether both errors are under 1e-4. */
  readonly ok: boolean;
  /** The relative error of `phaseGradient`. */
  readonly phaseError: number;
  /** The relative error of `beamGradient`. */
  readonly beamError: number;
}

/** Tests a custom constraint's gradient along random directions, `at` an allocation or else at a random one. */
export function checkGradient(
  constraint: CustomConstraint,
  problem: Problem,
  at?: AllocationInput,
): GradientCheck {
  const checked = readProblem(problem);
  if (!constraint.smooth) {
    throw new InputError(
      'missing-field',
      `constraints["${constraint.name}"].smooth`,
      'is missing; give it a smooth form to test',
    );
  }
  const random = createRandom(1);
  const point = at ? readAllocation(at, 'at', checked.dimensions) : randomAllocation(checked, random);
  const { value, phaseGradient, beamGradient } = smoothValue(constraint, point, checked);

  const relativeError = (phaseStep: number, beamStep: number): number => {
    let [error, size] = [0, 0];
    for (let trial = 0; trial < DIRECTIONS; trial++) {
      const direction = randomAllocation(checked, random);
      const valueAt = (sign: number): number =>
        smoothValue(constraint, moved(point, direction, sign * phaseStep, sign * beamStep), checked).value;
      const measured = (valueAt(1) - valueAt(-1)) / 2;
      const { re, im } = direction.beamformers;
      const claimed =
        phaseStep * dot(phaseGradient ?? [], direction.phases) +
        beamStep * (beamGradient ? dot(beamGradient.re, re) + dot(beamGradient.im, im) : 0);
      error = Math.max(error, Math.abs(measured - claimed));
      // The last term keeps rounding from counting as an error where the true slope is 0.
      size = Math.max(size, Math.abs(measured), Math.abs(claimed), 1e-10 * Math.abs(value));
    }
    return size === 0 ? 0 : error / size;
  };
  const [phaseError, beamError] = [
    relativeError(STEP, 0),
    relativeError(0, STEP * spentShare(checked, point)),
  ];
  return { ok: Math.max(phaseError, beamError) < 1e-4, phaseError, beamError };
}

/** The beams' size beside the budgets', so that a budget which does not bind cannot make the step too long. */
function spentShare({ maxPowerW }: Problem, { beamformers: { re, im } }: Allocation): number {
  return Math.sqrt((dot(re, re) + dot(im, im)) / maxPowerW.reduce((sum, budget) => sum + budget)) || 1;
}

function moved(point: Allocation, direction: Allocation, phaseStep: number, beamStep: number): Allocation {
  const part = (name: 're' | 'im'): Float64Array =>
    point.beamformers[name].map((x, i) => x + beamStep * direction.beamformers[name][i]);
  return {
    phases: point.phases.map((phase, m) => phase + phaseStep * direction.phases[m]),
    beamformers: { shape: point.beamformers.shape, re: part('re'), im: part('im') },
  };
}

/** Uniform phases, and Gaussian beams that spend each budget on average. */
function randomAllocation({ dimensions, maxPowerW }: Problem, random: Random): Allocation {
  const beamformers = zeroBeams(dimensions);
  const perStation = beamformers.re.length / dimensions.stations;
  for (let i = 0; i < beamformers.re.length; i++) {
    const deviation = Math.sqrt(maxPowerW[Math.floor(i / perStation)] / (2 * perStation));
    beamformers.re[i] = deviation * random.normal();
    beamformers.im[i] = deviation * random.normal();
  }
  return {
    phases: Array.from({ length: dimensions.elements }, () => Math.PI * (2 * random.uniform() - 1)),
    beamformers,
  };
}
