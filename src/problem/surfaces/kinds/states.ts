import { InputError } from '../../../input/error.js';
import { wholeNumber, wrongValue } from '../../../input/fields.js';
import { checkLimit, LIMITS } from '../../limits.js';
import { offsetFromGrid, readForEachElement, wrapPhase } from '../../phases.js';
import { givenShape, readTensor } from '../../read-tensor.js';
import { type ComplexTensor, formatShape, zeroTensor } from '../../tensor.js';
import type { SurfaceForm } from '../form.js';
import type { SurfaceKind } from '../kind.js';
import { StateCurve } from '../state-curve.js';
import type { StateSurface, SurfaceSettings } from '../types.js';
import { onBothSides } from './ideal.js';

/** A lossless state that was saved in single precision is this far above 1. */
const ROUNDING = 1e-6;

const columnsOf = ({ shape }: ComplexTensor): number => shape[1] ?? 1;

function readCoefficients(value: unknown, path: string): ComplexTensor {
  if (value === undefined) throw wrongValue(value, path, 'a complex array of shape [S] or [S, L]');
  const shape = givenShape(value, path);
  checkLimit(shape[0] ?? 0, LIMITS.states, 'states', path);
  const states = readTensor(value, path, shape.length > 1 ? ['S', 'L'] : ['S']);
  states.re.forEach((re, i) => {
    const size = Math.hypot(re, states.im[i]);
    if (size <= 1 + ROUNDING) return;
    const columns = columnsOf(states);
    const at = `${path}[${Math.floor(i / columns)}]${shape.length > 1 ? `[${i % columns}]` : ''}`;
    const detail = `has the magnitude ${Number(size.toPrecision(7))}, but a passive element has at most 1`;
    throw new InputError('invalid-value', at, `${detail}; give linear amplitudes, not dB or degrees`);
  });
  return states;
}

function angleOf({ coefficients }: StateSurface, state: number): number {
  const at = state * columnsOf(coefficients);
  return wrapPhase(Math.atan2(coefficients.im[at], coefficients.re[at]));
}

const inStates = (elementStates: readonly number[], surface: StateSurface): SurfaceSettings => ({
  phases: elementStates.map((state) => angleOf(surface, state)),
  elementStates,
});

/** The variables are each element's angle on the {@link StateCurve}, and its label. */
function curveForm(surface: StateSurface, M: number): SurfaceForm {
  const curve = new StateCurve(surface.coefficients, M);
  return {
    runs: 2,
    sides: 1,
    curvatures: [1],
    meanGain: curve.meanGain,
    table: curve.table,
    grid: curve,
    variablesToward: (angles) => [...angles, ...angles.map(() => 0)],
    variablesOf({ elementStates = [] }) {
      const variables = new Float64Array(2 * M);
      elementStates.forEach((state, m) => curve.put(variables, m, state));
      return [...variables];
    },
    settingsOf(variables) {
      const elementStates = Array.from({ length: M }, (_, m) => curve.levelOf(variables, m));
      // Between states, a constraint in code is shown the curve's own phase, so that its gradient holds.
      const phaseOf = (state: number, m: number): number =>
        variables[m] === curve.angleOf(state)
          ? angleOf(surface, state)
          : curve.firstPhase(variables, m).phase;
      return { phases: elementStates.map(phaseOf), elementStates };
    },
    addSlopes: (out, factor, { phases }, variables) =>
      phases?.forEach((slope, m) => (out[m] += factor * slope * curve.firstPhase(variables, m).slope)),
    write: (out) => curve.write(out),
  };
}

/** φ is one of S measured values. */
export const states: SurfaceKind<StateSurface> = {
  fields: { coefficients: readCoefficients },
  needs: ['elementStates'],
  check({ dimensions: { subcarriers }, phaseBits }, { coefficients }) {
    if (phaseBits !== undefined) {
      const detail =
        'cannot be combined with the surface "states", whose states are its grid; leave one of them out';
      throw new InputError('unsupported', 'phaseBits', detail);
    }
    if ([1, subcarriers].includes(columnsOf(coefficients))) return;
    const detail = `has shape ${formatShape(coefficients.shape)}, but the channels have ${subcarriers} subcarriers`;
    throw new InputError(
      'shape-mismatch',
      'surface.coefficients',
      `${detail}; give it the shape [S] or [S, ${subcarriers}]`,
    );
  },
  readSettings({ elementStates }, pathOf, elements, surface) {
    const rule = wholeNumber(0, surface.coefficients.shape[0] - 1);
    return inStates(readForEachElement(elementStates, pathOf('elementStates'), elements, rule), surface);
  },
  settingsAt(phases, surface) {
    const angles = Array.from({ length: surface.coefficients.shape[0] }, (_, state) =>
      angleOf(surface, state),
    );
    if (phases.length > 0 && new Set(angles).size < angles.length) return undefined;
    const nearest = (phase: number): number => {
      const gaps = angles.map((angle) => Math.abs(offsetFromGrid(phase - angle, 0)));
      return gaps.indexOf(Math.min(...gaps));
    };
    return inStates(phases.map(nearest), surface);
  },
  draw: (random, elements, surface) =>
    inStates(
      Array.from({ length: elements }, () => random.index(surface.coefficients.shape[0])),
      surface,
    ),
  coefficients({ elementStates = [] }, { coefficients }) {
    const [columns, M] = [columnsOf(coefficients), elementStates.length];
    const chosen = zeroTensor([columns, M]);
    for (let l = 0; l < columns; l++) {
      for (let m = 0; m < M; m++) {
        chosen.re[l * M + m] = coefficients.re[elementStates[m] * columns + l];
        chosen.im[l * M + m] = coefficients.im[elementStates[m] * columns + l];
      }
    }
    return onBothSides(chosen);
  },
  peakAmplitude: ({ coefficients: { re, im } }) =>
    re.reduce((peak, x, i) => Math.max(peak, Math.hypot(x, im[i])), 0),
  form: ({ dimensions }, surface) => curveForm(surface, dimensions.elements),
};
