import { InputError } from '../input/error.js';
import { wrongValue } from '../input/fields.js';
import { dot, total } from '../linalg/vectors.js';
import { readAllocation } from './allocation.js';
import { zeroBeams } from './beams.js';
import { evaluateChecked } from './evaluate.js';
import { differentiate } from './objectives/kinds/custom.js';
import type { ObjectiveArguments } from './objectives/types.js';
import { createRandom, type Random } from './random.js';
import { readProblem } from './read-problem.js';
import { smoothValue } from './constraints/custom.js';
import { drawSettings } from './surfaces/index.js';
import type { Allocation, AllocationInput, CustomConstraint, CustomObjective, Problem } from './types.js';

const STEP = 1e-5;
const DIRECTIONS = 8;
const SMOOTH_SETTINGS = ['phases', 'transmitPhases', 'reflectedShares'] as const;
const LARGEST_ERROR = 1e-4;

/** How a smooth form's gradient compares with central differences. */
export interface GradientCheck {
  /** Whether both errors are under 1e-4. */
  readonly ok: boolean;
  /** The relative error of `phaseGradient`, with any other gradients in the surface's settings. */
  readonly phaseError: number;
  /** The relative error of `beamGradient`. */
  readonly beamError: number;
}

/** How an objective's gradient compares with central differences. */
export interface ObjectiveGradientCheck {
  /** Whether both errors are under 1e-4. */
  readonly ok: boolean;
  /** The relative error of `bitsGradient`. */
  readonly bitsError: number;
  /** The relative error of `powerGradient`. */
  readonly powerError: number;
}

/** Tests a custom objective's gradient, at the bits and powers of an allocation or else at random ones. */
export function checkGradient(
  objective: CustomObjective,
  problem: Problem,
  at?: AllocationInput,
): ObjectiveGradientCheck;
/** Tests a custom constraint's gradient along random directions, `at` an allocation or else at a random one. */
export function checkGradient(
  constraint: CustomConstraint,
  problem: Problem,
  at?: AllocationInput,
): GradientCheck;
export function checkGradient(
  subject: CustomConstraint | CustomObjective,
  problem: Problem,
  at?: AllocationInput,
): GradientCheck | ObjectiveGradientCheck {
  const checked = readProblem(problem);
  if (typeof subject !== 'object' || subject === null)
    throw wrongValue(subject, 'checkGradient', 'what defineConstraint or defineObjective returned');
  const point = at && readAllocation(at, 'at', checked);
  return 'sense' in subject
    ? checkObjective(subject, checked, point)
    : checkConstraint(subject, checked, point);
}

function checkObjective(
  objective: CustomObjective,
  problem: Problem,
  at?: Allocation,
): ObjectiveGradientCheck {
  const random = createRandom(1);
  const near = (size: number): number => size * (0.5 + random.uniform() / 2);
  const { userBits, stationPowerW } = at
    ? evaluateChecked(problem, at)
    : {
        userBits: problem.users.map(({ minBits }) => near(2 * Math.max(minBits, problem.symbolsPerFrame))),
        stationPowerW: problem.maxPowerW.map(near),
      };
  // A search passes only positive bits, and a step in proportion needs a size.
  const positive = (values: readonly number[], unit: number): number[] =>
    values.map((value) => value || 1e-3 * (Math.max(...values) || unit));
  const point = {
    userBits: positive(userBits, 1),
    stationPowerW: positive(stationPowerW, problem.maxPowerW[0]),
  };
  const { value, bitsGradient, powerGradient } = differentiate(objective, point, problem);
  const errorIn = (part: keyof ObjectiveArguments, gradient: number[]): number =>
    relativeError(
      value,
      point[part].map((size, i) => {
        const valueAt = (sign: number): number =>
          differentiate(
            objective,
            { ...point, [part]: point[part].with(i, size * (1 + sign * STEP)) },
            problem,
          ).value;
        return { measured: (valueAt(1) - valueAt(-1)) / 2, claimed: gradient[i] * size * STEP };
      }),
    );
  const [bitsError, powerError] = [
    errorIn('userBits', bitsGradient),
    errorIn('stationPowerW', powerGradient),
  ];
  return { ok: Math.max(bitsError, powerError) < LARGEST_ERROR, bitsError, powerError };
}

function relativeError(value: number, changes: readonly { measured: number; claimed: number }[]): number {
  const error = Math.max(...changes.map(({ measured, claimed }) => Math.abs(measured - claimed)));
  const sizes = changes.map(({ measured, claimed }) => Math.max(Math.abs(measured), Math.abs(claimed)));
  // The last term keeps rounding from counting as an error where the true slope is 0.
  const size = Math.max(...sizes, 1e-10 * Math.abs(value));
  return size === 0 ? 0 : error / size;
}

function checkConstraint(constraint: CustomConstraint, checked: Problem, at?: Allocation): GradientCheck {
  if (!constraint.smooth) {
    throw new InputError(
      'missing-field',
      `constraints["${constraint.name}"].smooth`,
      'is missing; give it a smooth form to test',
    );
  }
  const random = createRandom(1);
  const point = at ?? randomAllocation(checked, random);
  const { value, settingSlopes, beamGradient } = smoothValue(constraint, point, checked);

  const errorAlong = (phaseStep: number, beamStep: number): number =>
    relativeError(
      value,
      Array.from({ length: DIRECTIONS }, () => {
        const direction = randomAllocation(checked, random);
        const valueAt = (sign: number): number =>
          smoothValue(constraint, moved(point, direction, sign * phaseStep, sign * beamStep), checked).value;
        const { re, im } = direction.beamformers;
        const claimed =
          phaseStep *
            total(SMOOTH_SETTINGS.map((name) => dot(settingSlopes[name] ?? [], direction[name] ?? []))) +
          beamStep * (beamGradient ? dot(beamGradient.re, re) + dot(beamGradient.im, im) : 0);
        return { measured: (valueAt(1) - valueAt(-1)) / 2, claimed };
      }),
    );
  const [phaseError, beamError] = [errorAlong(STEP, 0), errorAlong(0, STEP * spentShare(checked, point))];
  return { ok: Math.max(phaseError, beamError) < LARGEST_ERROR, phaseError, beamError };
}

/** The beams' size beside the budgets', so that a budget which does not bind cannot make the step too long. */
function spentShare({ maxPowerW }: Problem, { beamformers: { re, im } }: Allocation): number {
  return Math.sqrt((dot(re, re) + dot(im, im)) / total(maxPowerW)) || 1;
}

function moved(point: Allocation, direction: Allocation, phaseStep: number, beamStep: number): Allocation {
  const part = (name: 're' | 'im'): Float64Array =>
    point.beamformers[name].map((x, i) => x + beamStep * direction.beamformers[name][i]);
  const settings = SMOOTH_SETTINGS.filter((name) => point[name]).map((name) => [
    name,
    point[name]?.map((x, m) => x + phaseStep * (direction[name]?.[m] ?? 0)),
  ]);
  return {
    ...point,
    ...Object.fromEntries(settings),
    beamformers: { shape: point.beamformers.shape, re: part('re'), im: part('im') },
  };
}

/** Uniform phases and shares, and Gaussian beams that spend each budget on average. */
function randomAllocation(problem: Problem, random: Random): Allocation {
  const { dimensions, maxPowerW } = problem;
  const beamformers = zeroBeams(dimensions);
  const perStation = beamformers.re.length / dimensions.stations;
  for (let i = 0; i < beamformers.re.length; i++) {
    const deviation = Math.sqrt(maxPowerW[Math.floor(i / perStation)] / (2 * perStation));
    beamformers.re[i] = deviation * random.normal();
    beamformers.im[i] = deviation * random.normal();
  }
  const settings = drawSettings(problem, random);
  const reflectedShares = settings.reflectedShares?.map(() => 0.1 + 0.8 * random.uniform());
  return {
    ...settings,
    phases: settings.phases.map((phase) => (settings.elementStates ? phase : phase - Math.PI)),
    ...(reflectedShares && { reflectedShares }),
    beamformers,
  };
}
