import { total } from '../../linalg/vectors.js';
import { compiledConstraints } from '../../problem/constraints/compile.js';
import { feedPeakOf } from '../../problem/dynamic-range.js';
import { uncertaintyOf } from '../../problem/errors/index.js';
import type { ComplexTensor } from '../../problem/tensor.js';
import { unitFree } from '../../problem/unit-free.js';
import { Field } from './loops/table.js';
import type { Layout } from './layout.js';

/** One link's [L, rows, width] entries in a tensor, and where they go. Offsets count doubles. */
interface Copy {
  readonly from: ComplexTensor;
  /** Which of the tensor's links it is. */
  readonly index: number;
  readonly rows: number;
  readonly width: number;
  /** The array, its entries in a block, and this link's first among them. Its rows are `stride` entries apart. */
  readonly to: Field;
  readonly perBlock: number;
  readonly entry: number;
  readonly stride: number;
  readonly scale: number;
  /** Where each row's energy is added. */
  readonly energies: number;
}

/** All but F are conjugated. */
function copyLink(layout: Layout, rounded: boolean, copy: Copy): void {
  const { from, index, rows, width, scale } = copy;
  const L = layout.problem.dimensions.subcarriers;
  const staging = layout.view(Field.Staging);
  const [size, half, bytes] = [rows * width, staging.length / 2, 16 * layout.lanes];
  const to = 8 * layout.offsetOf(copy.to) + copy.entry * bytes;
  const most = Math.floor(half / size);
  for (let l = 0; l < L; l += most) {
    const count = Math.min(L - l, most);
    const first = (index * L + l) * size;
    staging.set(from.re.subarray(first, first + count * size));
    staging.set(from.im.subarray(first, first + count * size), half);
    // prettier-ignore
    layout.loops.loadRows(
      l, count, rows, width, 8 * half,
      to, copy.stride * bytes, copy.perBlock * bytes,
      scale, copy.to === Field.Feed ? scale : -scale, rounded, 8 * copy.energies,
    );
  }
}

/**
 * Copies the channels in, scaled by the budgets and the noise, and sets each element's share of the surface's gain.
 *
 * A change of units moves the scaled values in their last bit, which a global search would amplify.
 * So the search runs on `rounded` channels, where that bit is gone, and its polish on the exact ones.
 */
export function loadChannels(layout: Layout, rounded: boolean, elementGains: Float64Array): void {
  const { problem, receivers: R, width: T } = layout;
  const { stations: Q, users: K, subcarriers: L, antennas: N, elements: M } = problem.dimensions;
  const { bsToIrs: F, direct, irsToUser } = problem.channels;
  const memory = layout.heap.f64;
  const noise = Math.sqrt(problem.noisePowerW);
  const amplitudes = problem.maxPowerW.map(Math.sqrt);
  const feedPeak = (feedPeakOf(problem.channels) || 1) * Math.max(...amplitudes);
  const fed = layout.clear(Field.Energies);
  const heard = fed + Q * M;
  const directGains = layout.clear(Field.DirectGains);
  for (let q = 0; F && q < Q; q++) {
    // prettier-ignore
    copyLink(layout, rounded, {
      from: F, index: q, rows: M, width: N,
      to: Field.Feed, perBlock: M * T, entry: q * N, stride: T,
      scale: amplitudes[q] / feedPeak, energies: fed + q * M,
    });
  }
  elementGains.fill(0);
  const { probes } = compiledConstraints(problem);
  for (let r = 0; r < R; r++) {
    const [g, h] = r < K ? [direct, irsToUser] : [probes[r - K].direct, probes[r - K].reflected];
    memory.fill(0, heard, heard + M);
    if (h) {
      // prettier-ignore
      copyLink(layout, rounded, {
        from: h, index: r < K ? r : 0, rows: M, width: 1,
        to: Field.Reflect, perBlock: R * M, entry: r * M, stride: 1,
        scale: feedPeak / noise, energies: heard,
      });
    }
    for (let q = 0, link = r * Q; q < Q; q++, link++) {
      if (g) {
        // prettier-ignore
        copyLink(layout, rounded, {
          from: g, index: r < K ? q * K + r : q, rows: 1, width: N,
          to: Field.Direct, perBlock: R * T, entry: r * T + q * N, stride: T,
          scale: amplitudes[q] / noise, energies: directGains + link,
        });
      }
      memory[directGains + link] /= L;
      let coupling = 0;
      for (let m = 0; m < M; m++) {
        const gain = memory[heard + m] * memory[fed + q * M + m];
        coupling += gain;
        if (r < K) elementGains[m] += gain;
      }
      memory[layout.offsetOf(Field.Couplings) + link] = (layout.surface.meanGain * coupling) / (L * L * N);
    }
  }
  loadErrorSizes(layout, feedPeak, rounded ? unitFree : (x) => x);
  shareAmplitudes(elementGains);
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

/** Replaces powers by their amplitudes' shares, which add to about 1, and of which none is zero. */
function shareAmplitudes(gains: Float64Array): void {
  const M = gains.length;
  for (let m = 0; m < M; m++) gains[m] = Math.sqrt(gains[m]);
  const sum = total(gains);
  for (let m = 0; m < M; m++) gains[m] = sum > 0 ? gains[m] / sum + 0.01 / M : 1 / M;
}
