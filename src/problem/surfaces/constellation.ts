// Measured states as points in one complex plane, about their mean.
import { TURN, wrapPhase } from '../phases.js';
import { type ComplexTensor, zeroTensor } from '../tensor.js';

const POWER_ITERATIONS = 12;
const LEAST_DIRECTIONS = 64;

export interface Constellation {
  /** The mean of the states on each subcarrier. */
  readonly centre: ComplexTensor;
  /** The states less that mean, shape [S, columns]. */
  readonly offsets: ComplexTensor;
  /** Each offset along the shape over the subcarriers that the states share most. */
  readonly points: ComplexTensor;
  readonly angles: readonly number[];
  /** The states at the corners of the points' convex hull, by rising angle. Only they can give the most gain. */
  readonly corners: readonly number[];
}

/** Σᵢ A[i]·conj x[i] over each of `count` rows or columns of A, which begin `stride` apart and advance by `step`. */
function correlate(
  A: ComplexTensor,
  x: ComplexTensor,
  count: number,
  stride: number,
  step: number,
): ComplexTensor {
  const sums = zeroTensor([count]);
  for (let out = 0; out < count; out++) {
    for (let i = 0, at = out * stride; i < x.re.length; i++, at += step) {
      sums.re[out] += A.re[at] * x.re[i] + A.im[at] * x.im[i];
      sums.im[out] += A.im[at] * x.re[i] - A.re[at] * x.im[i];
    }
  }
  return sums;
}

/** The leading principal component, by the power method. It starts flat, so that an angle stays about a phase. */
function principalPoints(offsets: ComplexTensor): ComplexTensor {
  const [S, columns] = offsets.shape;
  let shape = zeroTensor([columns]) as ComplexTensor;
  // The first subcarrier counts more, since states may sum to nothing over the band.
  shape.re.fill(1)[0] = 2;
  for (let round = 0; ; round++) {
    const norm =
      Math.sqrt(columns * shape.re.reduce((sum, re, l) => sum + re * re + shape.im[l] ** 2, 0)) || 1;
    for (const part of [shape.re, shape.im]) part.forEach((value, l) => (part[l] = value / norm));
    const points = correlate(offsets, shape, S, columns, 1);
    if (columns === 1 || round === POWER_ITERATIONS) return points;
    shape = correlate(offsets, points, columns, 1, columns);
  }
}

export function constellationOf(states: ComplexTensor): Constellation {
  const [S, columns = 1] = states.shape;
  const [centre, offsets] = [zeroTensor([columns]), zeroTensor([S, columns])];
  for (const part of ['re', 'im'] as const) {
    states[part].forEach((value, i) => (centre[part][i % columns] += value / S));
    states[part].forEach((value, i) => (offsets[part][i] = value - centre[part][i % columns]));
  }
  const points = principalPoints(offsets);
  const angles = Array.from(points.re, (re, s) => wrapPhase(Math.atan2(points.im[s], re)));
  const directions = Math.max(LEAST_DIRECTIONS, 2 * S);
  const corners = new Map<number, number>();
  for (let i = 0; i < directions; i++) {
    // The directions are off the axes, along which states in a line would tie.
    const angle = (TURN * (i + Math.SQRT1_2)) / directions;
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    const reaches = points.re.map((re, s) => re * cos + points.im[s] * sin);
    const furthest = reaches.indexOf(Math.max(...reaches));
    corners.set(angles[furthest], furthest);
  }
  return {
    centre,
    offsets,
    points,
    angles,
    corners: [...corners.values()].sort((a, b) => angles[a] - angles[b]),
  };
}
