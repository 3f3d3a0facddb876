import { dot, total } from '../../../linalg/vectors.js';
import type { ErrorKind, UncertainPath } from '../kind.js';

/** The most that the error can change an amplitude, by the Cauchy-Schwarz inequality. */
const doubt = ({ direct, reflected }: UncertainPath): number => total(direct) + reflected;

/** The user's own amplitudes shrink by all that the error can take, and the others grow by it. */
export const bounded: ErrorKind = {
  fields: { direct: 'directRadius', irsToUser: 'irsToUserRadius' },
  sizeOf: (radius) => radius,
  valueFor: (power, entries) => Math.sqrt(power * entries),
  own: (path) => ({ signal: Math.max(0, path.amplitude - doubt(path)) ** 2, noise: 0 }),
  interference: (path) => (path.amplitude + doubt(path)) ** 2,
  // Uniform in the ball.
  draw(random, parts) {
    for (let i = 0; i < parts.length; i++) parts[i] = random.normal();
    const scale = random.uniform() ** (1 / parts.length) / Math.sqrt(dot(parts, parts));
    for (let i = 0; i < parts.length; i++) parts[i] *= scale;
  },
};
