// Runs each kernel over all the parts of a large problem, on one thread or on several that share its memory.
import type { Problem } from '../../problem/types.js';
import type * as portable from './loops/index.js';

export type Loops = typeof portable;

/** The kernels that do only the selected part. What they return is summed over the parts. */
const BY_PART = [
  'narrowChannels',
  'cascade',
  'differentiateGain',
  'receive',
  'differentiate',
  'priceStreams',
  'factor',
  'noteChannels',
  'precondition',
  'transportBeams',
  'differentiateCoefficients',
  'leakageCurvature',
  'priceIdealStreams',
  'waterFill',
  'sumSubcarriers',
  'dot',
  'combine',
  'stationDot',
  'stationCombine',
] as const;

const MAX_PART_BITS = 5;
export const MAX_PARTS = 2 ** MAX_PART_BITS;
/** Below this cost of a step, handing a part to another thread takes longer than doing it. */
const LEAST_PART_COST = 2.5e5;

/** A kernel's index in the list above, and then its arguments. */
export type Call = Float64Array;
export const CALL_LENGTH = 7;

/** Has every part of a call done, and their results summed in order. */
export interface PartRunner {
  readonly threads: number;
  readonly call: Call;
  run(parts: number): number;
}

/** About how many complex multiplications take as long as one step of descent. */
export function stepCostOf({ dimensions }: Problem): number {
  const { stations: Q, users: K, subcarriers: L, antennas: N, elements: M } = dimensions;
  return 2500 + (L + (L > 1 ? L % 2 : 0)) * K * Q * (N + 1) * (2 * M + 7 * K + 30);
}

/** log₂ of the parts that the SIMD kernels cut a problem into. */
export function partBitsOf(problem: Problem): number {
  const most = Math.min(stepCostOf(problem) / LEAST_PART_COST, problem.dimensions.subcarriers / 2);
  return Math.max(0, Math.min(MAX_PART_BITS, Math.floor(Math.log2(most))));
}

/** A function that does one part of the present `call` on a thread's own kernels. */
export function partOfCall(loops: Loops, call: Call, thread: number): (part: number) => number {
  const kernels = BY_PART.map((name) => loops[name] as (...args: number[]) => number | undefined);
  return (part) => {
    loops.selectPart(part, thread);
    return kernels[call[0]](call[1], call[2], call[3], call[4], call[5], call[6]) ?? 0;
  };
}

function onThisThread(loops: Loops): PartRunner {
  const call = new Float64Array(CALL_LENGTH);
  const doPart = partOfCall(loops, call, 0);
  const run = (parts: number): number => {
    let sum = 0;
    for (let part = 0; part < parts; part++) sum += doPart(part);
    return sum;
  };
  return { threads: 1, call, run };
}

/** The kernels, with each doing all of the `parts`. */
export function overAllParts(loops: Loops, parts: number, runner = onThisThread(loops)): Loops {
  const { call } = runner;
  const whole =
    (index: number) =>
    (a = 0, b = 0, c = 0, d = 0, e = 0, f = 0): number => {
      call[0] = index;
      call[1] = a;
      call[2] = b;
      call[3] = c;
      call[4] = d;
      call[5] = e;
      call[6] = f;
      return runner.run(parts);
    };
  return { ...loops, ...Object.fromEntries(BY_PART.map((name, index) => [name, whole(index)])) };
}
