import type { Points } from '../kernels/points.js';
import type { Candidate } from '../local/descent.js';
import { type Phasors, phasorsOf } from './aligned-phases.js';

/** Two patterns of phases are alike above this correlation. */
const ALIKE = 0.75;

const known = new WeakMap<Candidate, Phasors>();

function patternOf(points: Points, candidate: Candidate): Phasors {
  const pattern = known.get(candidate) ?? phasorsOf(points.phasesOf(candidate.point));
  known.set(candidate, pattern);
  return pattern;
}

/** Whether two points aim the surface alike: |Σ exp(j(θ − θ′))|/M is high. */
export function haveLikePhases(points: Points, first: Candidate, second: Candidate): boolean {
  const a = patternOf(points, first);
  const b = patternOf(points, second);
  let re = 0;
  let im = 0;
  for (let at = 0; at < a.length; at += 2) {
    re += a[at] * b[at] + a[at + 1] * b[at + 1];
    im += a[at] * b[at + 1] - a[at + 1] * b[at];
  }
  return Math.sqrt(re * re + im * im) > (ALIKE * a.length) / 2;
}
