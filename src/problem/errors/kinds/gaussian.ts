import { dot } from '../../../linalg/vectors.js';
import type { ErrorKind, UncertainPath } from '../kind.js';

/** The mean power that the error carries to the user. */
const leaked = ({ direct, reflected }: UncertainPath): number => dot(direct, direct) + reflected * reflected;

/** The error's mean power counts as noise, from the user's own stream too. */
export const gaussian: ErrorKind = {
  fields: { direct: 'directVariance', irsToUser: 'irsToUserVariance' },
  sizeOf: Math.sqrt,
  valueFor: (power) => power,
  own: (path) => ({ signal: path.amplitude ** 2, noise: leaked(path) }),
  interference: (path) => path.amplitude ** 2 + leaked(path),
  draw(random, parts) {
    for (let i = 0; i < parts.length; i++) parts[i] = Math.SQRT1_2 * random.normal();
  },
};
