import { readForEachElement, TURN, wrapPhase } from '../../phases.js';
import type { Random } from '../../random.js';
import { type ComplexTensor, zeroTensor } from '../../tensor.js';
import type { Problem } from '../../types.js';
import type { SurfaceForm } from '../form.js';
import type { Coefficients, SurfaceKind } from '../kind.js';
import { phaseGrid } from '../phase-grid.js';

export const drawPhases = (random: Random, elements: number): number[] =>
  Array.from({ length: elements }, () => TURN * random.uniform());

/** amplitude·exp(jθ), shape [1, M]. */
export function polar(phases: readonly number[], amplitude: (element: number) => number): ComplexTensor {
  const phasors = zeroTensor([1, phases.length]);
  for (let m = 0; m < phases.length; m++) {
    const size = amplitude(m);
    phasors.re[m] = size * Math.cos(phases[m]);
    phasors.im[m] = size * Math.sin(phases[m]);
  }
  return phasors;
}

export const onBothSides = (phasors: ComplexTensor): Coefficients => ({
  reflect: phasors,
  transmit: phasors,
});

export function idealForm({ phaseBits }: Problem): SurfaceForm {
  return {
    runs: 1,
    sides: 1,
    curvatures: [1],
    meanGain: 1,
    grid: phaseGrid(phaseBits),
    variablesToward: (angles) => angles,
    variablesOf: ({ phases }) => phases,
    settingsOf: (variables) => ({ phases: Array.from(variables, wrapPhase) }),
    addSlopes: (out, factor, { phases }) => phases?.forEach((slope, m) => (out[m] += factor * slope)),
  };
}

/** φ = exp(jθ) */
export const ideal: SurfaceKind = {
  fields: {},
  needs: ['phases'],
  readSettings: ({ phases }, pathOf, elements) => ({
    phases: readForEachElement(phases, pathOf('phases'), elements),
  }),
  settingsAt: (phases) => ({ phases }),
  draw: (random, elements) => ({ phases: drawPhases(random, elements) }),
  coefficients: ({ phases }) => onBothSides(polar(phases, () => 1)),
  form: idealForm,
};
