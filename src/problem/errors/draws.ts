import { InputError } from '../../input/error.js';
import { wholeNumber } from '../../input/fields.js';
import { numberField, readFields } from '../../input/records.js';
import { readAllocation } from '../allocation.js';
import { zeroBeams } from '../beams.js';
import { evaluateChecked } from '../evaluate.js';
import { createRandom, SEED } from '../random.js';
import { readProblem } from '../read-problem.js';
import type { ComplexTensor } from '../tensor.js';
import type { AllocationInput, Problem } from '../types.js';
import { ESTIMATED_LINKS, uncertaintyOf } from './index.js';

const ERROR_STREAM = 0x6572726f;

export const DRAW_COUNT = wholeNumber(1, 1e7);

/** Which true channels to draw. */
export interface TrueProblemOptions {
  /** Fixes the errors. Default 1. */
  readonly seed?: number;
  /** Which of that seed's draws, from 0. Default 0. */
  readonly draw?: number;
}

/** How many true channels to draw. */
export interface DrawScoreOptions {
  /** Fixes the errors. Default 1. */
  readonly seed?: number;
  /** From 1 to 10 million. Default 1000. */
  readonly draws?: number;
}

/** How an allocation fares on true channels drawn around the estimates. */
export interface DrawScore {
  /** How many were drawn. */
  readonly draws: number;
  /** The share of the draws in which some user gets less than its `minBits`. */
  readonly missedFraction: number;
  /** The share in which each user does, length K. */
  readonly userMissedFractions: readonly number[];
  /** Each user's mean bits in a frame, length K. */
  readonly meanUserBits: readonly number[];
}

function readEstimated(problem: Problem): Problem {
  const checked = readProblem(problem);
  if (checked.channelError) return checked;
  const detail = 'is missing, so there is nothing to draw; say how far the true channels may be from these';
  throw new InputError('missing-field', 'channelError', detail);
}

/** The problem on one draw of the true channels. It is valid since its estimate is, and is not checked again. */
function onTrueChannels(problem: Problem, seed: number, draw: number): Problem {
  const { users: K, subcarriers: L } = problem.dimensions;
  const uncertainty = uncertaintyOf(problem);
  const channels: Record<string, ComplexTensor | undefined> = { ...problem.channels };
  ESTIMATED_LINKS.forEach((link, index) => {
    const sizes = uncertainty?.[link];
    if (!uncertainty || !sizes?.some((size) => size > 0)) return;
    // Direct links have the beams' shape, and blocked ones are estimated as zero.
    const { shape, re, im } = channels[link] ?? zeroBeams(problem.dimensions);
    const drawn = (channels[link] = { shape, re: re.slice(), im: im.slice() });
    const random = createRandom(seed, ERROR_STREAM, draw, index);
    const entries = shape[shape.length - 1];
    const parts = new Float64Array(2 * entries);
    for (let vector = 0, at = 0; at < re.length; vector++) {
      const size = sizes[Math.floor(vector / L) % K];
      uncertainty.kind.draw(random, parts);
      for (let i = 0; i < entries; i++, at++) {
        drawn.re[at] += size * parts[2 * i];
        drawn.im[at] += size * parts[2 * i + 1];
      }
    }
  });
  return { ...problem, channels, channelError: undefined };
}

/**
 * The problem with true channels drawn around its estimates, and so with no `channelError`. A bounded error is drawn
 * uniformly in each ball. Errors are independent between links and between subcarriers.
 */
export function drawTrueProblem(problem: Problem, options: TrueProblemOptions = {}): Problem {
  const { seed, draw } = readFields(options, 'options', {
    seed: numberField(1, SEED),
    draw: numberField(0, SEED),
  });
  return readProblem(onTrueChannels(readEstimated(problem), seed, draw));
}

/** Scores an allocation with the exact model on draws 0, 1, … of {@link drawTrueProblem}, and counts the missed floors. */
export function scoreOnDraws(
  problem: Problem,
  allocation: AllocationInput,
  options: DrawScoreOptions = {},
): DrawScore {
  const estimated = readEstimated(problem);
  const point = readAllocation(allocation, 'allocation', estimated);
  const { seed, draws } = readFields(options, 'options', {
    seed: numberField(1, SEED),
    draws: numberField(1000, DRAW_COUNT),
  });
  const floorsOnly = { ...estimated, constraints: [], objective: undefined };
  const [misses, bits] = [0, 1].map(() => estimated.users.map(() => 0));
  let missed = 0;
  for (let draw = 0; draw < draws; draw++) {
    const { userBits, violations } = evaluateChecked(onTrueChannels(floorsOnly, seed, draw), point);
    const users = violations.flatMap(({ user }) => user ?? []);
    for (const k of users) misses[k]++;
    if (users.length > 0) missed++;
    userBits.forEach((own, k) => (bits[k] += own));
  }
  return {
    draws,
    missedFraction: missed / draws,
    userMissedFractions: misses.map((count) => count / draws),
    meanUserBits: bits.map((sum) => sum / draws),
  };
}
