import { FINITE, NONNEGATIVE, SHARE } from '../../../input/fields.js';
import { numberField } from '../../../input/records.js';
import { TURN } from '../../phases.js';
import type { CoefficientWriter } from '../form.js';
import type { SurfaceKind } from '../kind.js';
import type { PhaseDependentSurface } from '../types.js';
import { ideal, idealForm, onBothSides, polar } from './ideal.js';

/** The directions in which the best phase is tabulated, for starts. */
const DIRECTIONS = 64;
/** For α below ½ the law has a cusp at its dip, so its slope is taken no nearer to that than this. */
const LEAST_HEIGHT = 1e-12;

function amplitudeAt({ minAmplitude, offsetRad, steepness }: PhaseDependentSurface, phase: number): number {
  return minAmplitude + (1 - minAmplitude) * ((Math.sin(phase - offsetRad) + 1) / 2) ** steepness;
}

/** For each direction ψ, the θ whose coefficient reaches furthest along it. They are counted from the law's peak. */
function bestTurns(surface: PhaseDependentSurface, peak: number): number[] {
  const angles = Array.from({ length: DIRECTIONS }, (_, i) => (i * TURN) / DIRECTIONS);
  const amplitudes = angles.map((angle) => amplitudeAt(surface, peak + angle));
  const cosines = angles.map(Math.cos);
  return angles.map((_, direction) => {
    const reaches = amplitudes.map((amplitude, i) => amplitude * cosines[Math.abs(i - direction)]);
    return angles[reaches.indexOf(Math.max(...reaches))];
  });
}

function writerOf(surface: PhaseDependentSurface, elements: number): (out: CoefficientWriter) => void {
  const { minAmplitude, offsetRad, steepness } = surface;
  const [offsetCos, offsetSin] = [Math.cos(offsetRad), Math.sin(offsetRad)];
  return (out) => {
    for (let m = 0; m < elements; m++) {
      const cos = out.cos(m);
      const sin = out.sin(m);
      const height = Math.max(0, (sin * offsetCos - cos * offsetSin + 1) / 2);
      const rise = (1 - minAmplitude) * Math.exp(steepness * Math.log(height));
      const amplitude = minAmplitude + rise;
      const slope =
        (steepness * rise * (cos * offsetCos + sin * offsetSin)) / (2 * Math.max(height, LEAST_HEIGHT));
      out.set(0, m, amplitude * cos, amplitude * sin);
      out.setDerivative(0, 0, m, slope * cos - amplitude * sin, slope * sin + amplitude * cos);
    }
  };
}

/** φ = (β + (1 − β)·((sin(θ − δ) + 1)/2)^α)·exp(jθ), the law of Abeywickrama, Zhang, Wu and Yuen. */
export const phaseDependent: SurfaceKind<PhaseDependentSurface> = {
  ...ideal,
  fields: {
    minAmplitude: numberField(0.2, SHARE),
    offsetRad: numberField(0.43 * Math.PI, FINITE),
    steepness: numberField(1.6, NONNEGATIVE),
  },
  coefficients: ({ phases }, surface) => onBothSides(polar(phases, (m) => amplitudeAt(surface, phases[m]))),

  form(problem, surface) {
    if (surface.minAmplitude === 1 || surface.steepness === 0) return idealForm(problem);
    const peak = surface.offsetRad + Math.PI / 2;
    const turns = bestTurns(surface, peak);
    const directionOf = (angle: number): number =>
      Math.round(((angle - peak) * DIRECTIONS) / TURN) & (DIRECTIONS - 1);
    return {
      ...idealForm(problem),
      hasDip: true,
      meanGain: turns.reduce((sum, turn) => sum + amplitudeAt(surface, peak + turn) ** 2, 0) / DIRECTIONS,
      variablesToward: (angles) => angles.map((angle) => peak + turns[directionOf(angle)]),
      write: writerOf(surface, problem.dimensions.elements),
    };
  },
};
