import { total } from '../../linalg/vectors.js';
import { compiledConstraints } from '../../problem/constraints/compile.js';
import { peakOf } from '../../problem/dynamic-range.js';
import { uncertaintyOf } from '../../problem/errors/index.js';
import { userReceiver } from '../../problem/received-power.js';
import type { ComplexTensor } from '../../problem/tensor.js';
import { unitFree } from '../../problem/unit-free.js';
import { Field } from './loops/table.js';
import type { Layout } from './layout.js';

/**
 * Copies the channels in, scaled by the budgets and the noise, and returns each element's share of the surface's gain.
 *
 * A change of units moves the scaled values in their last bit, which a global search would amplify.
 * So the search runs on `rounded` channels, where that bit is gone, and its polish on the exact ones.
 */
export function loadChannels(layout: Layout, rounded: boolean): Float64Array {
  const { problem, lanes, receivers: R, width: T } = layout;
  const { stations: Q, subcarriers: L, antennas: N, elements: M } = problem.dimensions;
  const memory = layout.heap.f64;
  /** Copies `count` adjacent entries, times `scale`, and returns their energy. */
  const copy = (
    from: ComplexTensor,
    first: number,
    count: number,
    to: number,
    scale: number,
    imSign: number,
  ): number => {
    let energy = 0;
    for (let i = first, at = to; i < first + count; i++, at += 2 * lanes) {
      const x = from.re[i] * scale;
      const y = from.im[i] * scale * imSign;
      const re = rounded ? unitFree(x) : x;
      const im = rounded ? unitFree(y) : y;
      memory[at] = re;
      memory[at + lanes] = im;
      energy += re * re + im * im;
    }
    return energy;
  };
  const F = problem.channels.bsToIrs;
  const noise = Math.sqrt(problem.noisePowerW);
  const amplitudes = problem.maxPowerW.map(Math.sqrt);
  const feedPeak = (peakOf(F) || 1) * Math.max(...amplitudes);
  const fed = amplitudes.map(() => new Float64Array(M));
  const strengths = new Float64Array(M);
  const [feed, reflect, direct] = [Field.Feed, Field.Reflect, Field.Direct].map((name) =>
    layout.offsetOf(name),
  );

  for (let q = 0; F && q < Q; q++) {
    for (let l = 0; l < L; l++) {
      const first = feed + layout.complexAt(l, M * T, q * N);
      for (let m = 0; m < M; m++) {
        fed[q][m] += copy(
          F,
          ((q * L + l) * M + m) * N,
          N,
          first + m * T * 2 * lanes,
          amplitudes[q] / feedPeak,
          1,
        );
      }
    }
  }
  const users = problem.users.map((_, k) => userReceiver(problem, k));
  [...users, ...compiledConstraints(problem).probes].forEach(({ direct: g, reflected: h }, r) => {
    const heard = new Float64Array(M);
    for (let l = 0; l < L; l++) {
      for (let q = 0; g && q < Q; q++) {
        copy(
          g,
          (q * L + l) * N,
          N,
          direct + layout.complexAt(l, R * T, r * T + q * N),
          amplitudes[q] / noise,
          -1,
        );
      }
      const first = reflect + layout.complexAt(l, R * M, r * M);
      for (let m = 0; h && m < M; m++) {
        heard[m] += copy(h, l * M + m, 1, first + m * 2 * lanes, feedPeak / noise, -1);
      }
    }
    for (let q = 0; q < Q; q++) {
      let coupling = 0;
      for (let m = 0; m < M; m++) {
        coupling += heard[m] * fed[q][m];
        if (r < users.length) strengths[m] += heard[m] * fed[q][m];
      }
      memory[layout.offsetOf(Field.Couplings) + r * Q + q] =
        (layout.surface.meanGain * coupling) / (L * L * N);
    }
  });
  loadErrorSizes(layout, feedPeak, rounded ? unitFree : (x) => x);
  return relativeStrengths(strengths.map(Math.sqrt));
}

/** F was divided by `feedPeak`, which the error in h makes up for, as h does. */
function loadErrorSizes(layout: Layout, feedPeak: number, round: (x: number) => number): void {
  const { maxPowerW, noisePowerW } = layout.problem;
  const uncertainty = uncertaintyOf(layout.problem);
  if (!uncertainty) return;
  const [largest, noise] = [Math.max(...maxPowerW), Math.sqrt(noisePowerW)];
  const sizes = uncertainty.direct.flatMap((direct, k) => [
    direct * (Math.sqrt(largest) / noise),
    uncertainty.irsToUser[k] * (feedPeak / noise),
  ]);
  layout.view(Field.ErrorSizes).set(sizes.map(round));
  layout
    .view(Field.RelativeBudgets)
    .set(maxPowerW.map((budget) => Math.max(round(budget / largest), 1e-200)));
  layout.clear(Field.GramsAreCurrent);
}

/** Shares that add to about 1, none of them zero. */
function relativeStrengths(strengths: Float64Array): Float64Array {
  const sum = total(strengths);
  return strengths.map((strength) =>
    sum > 0 ? strength / sum + 0.01 / strengths.length : 1 / strengths.length,
  );
}
