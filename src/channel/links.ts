import { InputError } from '../input/error.js';
import { type ComplexTensor, type Tensor3, zeroTensor } from '../problem/tensor.js';
import type { Channels } from '../problem/types.js';
import { ricianGains } from './fading.js';
import { distance, steeringVector } from './geometry.js';
import { type Layout, type Site, STREAM, type SurfaceSite } from './layout.js';
import { type Hop, hopGain, SPEED_OF_LIGHT } from './path-loss.js';
import type { Scenario } from './scenario-options.js';
import { isInFront } from './sides.js';

/** The links of `receivers`, and the link from the stations to the surfaces if `withBsToIrs`. */
export function drawLinks(
  scenario: Scenario,
  layout: Layout,
  receivers: readonly Site[],
  withBsToIrs: boolean,
): Channels {
  const { stations: Q, subcarriers: L, antennas: N, elements: M } = layout.dimensions;
  const K = receivers.length;
  const direct = scenario.directLinks ? zeroTensor([Q, K, L, N]) : undefined;
  const bsToIrs = M > 0 && withBsToIrs ? zeroTensor([Q, L, M, N]) : undefined;
  const irsToUser = M > 0 ? zeroTensor([K, L, M]) : undefined;
  const draw = (
    hop: Hop,
    rows: Site,
    columns: Site,
    target: ComplexTensor,
    first: number,
    stride: number,
  ): void => {
    const { re, im } = drawHop(scenario, hop, rows, columns);
    const size = re.length / L;
    for (let l = 0; l < L; l++) {
      target.re.set(re.subarray(l * size, (l + 1) * size), first + l * stride);
      target.im.set(im.subarray(l * size, (l + 1) * size), first + l * stride);
    }
  };
  layout.stations.forEach((station, q) => {
    if (direct) receivers.forEach((user, k) => draw('direct', station, user, direct, (q * K + k) * L * N, N));
  });
  let m = 0;
  for (const surface of layout.surfaces) {
    layout.stations.forEach((station, q) => {
      if (bsToIrs) draw('bsToIrs', surface, station, bsToIrs, (q * L * M + m) * N, M * N);
    });
    if (irsToUser)
      receivers.forEach((user, k) => draw('irsToUser', surface, user, irsToUser, k * L * M + m, M));
    m += surface.array.length;
  }
  return { direct, bsToIrs, irsToUser };
}

/** The mean power gain between one element of each site. A hop by way of a surface has that surface `from`. */
export function meanGain(scenario: Scenario, hop: Hop, from: Site | SurfaceSite, to: Site): number {
  const passesThrough = hop === 'irsToUser' && scenario.surface?.type === 'star';
  if (scenario.oneSided && 'normal' in from && !passesThrough && !isInFront(from, to.positionM)) return 0;
  return hopGain(hop, distance(from.positionM, to.positionM), scenario);
}

/** Amplitude gains between two arrays, shape [L, rows, columns]. */
function drawHop(scenario: Scenario, hop: Hop, rows: Site, columns: Site): Tensor3 {
  const distanceM = distance(rows.positionM, columns.positionM);
  if (distanceM === 0)
    throw new InputError('invalid-value', columns.path, `is also ${rows.path}; move one of them`);
  const factor = hop === 'direct' ? scenario.directRicianFactor : scenario.ricianFactor;
  const wavelengths = (distanceM * scenario.carrierHz) / SPEED_OF_LIGHT;
  const steady = lineOfSight(rows, columns, wavelengths);
  // The model conjugates g and h, so they hold the conjugate of what the wave undergoes.
  if (hop !== 'bsToIrs') steady.im.forEach((value, i) => (steady.im[i] = -value));
  const moved = ((columns.movedM ?? 0) * scenario.carrierHz) / SPEED_OF_LIGHT;
  const amplitude = Math.sqrt(meanGain(scenario, hop, rows, columns));
  return ricianGains(steady, factor, scenario, [STREAM[hop], ...rows.id, ...columns.id], {
    moved,
    amplitude,
  });
}

/** exp(−j2π·d/λ) between each pair of elements, in the far field. */
function lineOfSight(rows: Site, columns: Site, wavelengths: number): ComplexTensor {
  const a = steeringVector(rows.array, rows.positionM, columns.positionM);
  const b = steeringVector(columns.array, columns.positionM, rows.positionM);
  const [cos, sin] = [Math.cos(2 * Math.PI * wavelengths), -Math.sin(2 * Math.PI * wavelengths)];
  const matrix = zeroTensor([a.re.length, b.re.length]);
  for (let row = 0, i = 0; row < a.re.length; row++) {
    const [re, im] = [a.re[row] * cos - a.im[row] * sin, a.re[row] * sin + a.im[row] * cos];
    for (let column = 0; column < b.re.length; column++, i++) {
      matrix.re[i] = re * b.re[column] - im * b.im[column];
      matrix.im[i] = re * b.im[column] + im * b.re[column];
    }
  }
  return matrix;
}
