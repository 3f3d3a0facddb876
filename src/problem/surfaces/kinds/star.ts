import { InputError } from '../../../input/error.js';
import { readChoice, readList, SHARE, wrongValue } from '../../../input/fields.js';
import { compiledConstraints } from '../../constraints/compile.js';
import { readForEachElement, wrapPhase } from '../../phases.js';
import type { Problem } from '../../types.js';
import type { SurfaceForm } from '../form.js';
import type { SurfaceKind } from '../kind.js';
import { phaseGrid } from '../phase-grid.js';
import type { Side, StarSurface } from '../types.js';
import { drawPhases, idealForm, polar } from './ideal.js';

const SIDES: readonly Side[] = ['reflect', 'transmit'];

function readSides(value: unknown, path: string): readonly Side[] {
  if (value === undefined) throw wrongValue(value, path, 'a list with "reflect" or "transmit" for each user');
  return Object.freeze(readList(value, path, (side, at) => readChoice(side, at, SIDES)));
}

/** With nobody on the other side, all the power goes to this one, and the surface is ideal. */
function oneSidedForm(problem: Problem, side: Side): SurfaceForm {
  const reflects = side === 'reflect';
  return {
    ...idealForm(problem),
    variablesOf: ({ phases, transmitPhases = [] }) => (reflects ? phases : transmitPhases),
    settingsOf(variables) {
      const own = Array.from(variables, wrapPhase);
      const idle = own.map(() => 0);
      return {
        phases: reflects ? own : idle,
        reflectedShares: own.map(() => Number(reflects)),
        transmitPhases: reflects ? idle : own,
      };
    },
  };
}

/** The variables are θ, θ′ and an angle x with √s = cos x. A negative cos x or sin x stands for half a turn of its phase. */
function twoSidedForm({ dimensions: { elements: M }, phaseBits }: Problem): SurfaceForm {
  return {
    runs: 3,
    sides: 2,
    curvatures: [0.5, 0.5, 1],
    meanGain: 1,
    grid: phaseGrid(phaseBits),
    variablesToward: (angles) => [...angles, ...new Array<number>(M).fill(Math.PI / 4)],
    variablesOf: ({ phases, transmitPhases = [], reflectedShares = [] }) => [
      ...phases,
      ...transmitPhases,
      ...reflectedShares.map((share) => Math.acos(Math.sqrt(share))),
    ],
    settingsOf(variables) {
      const splits = Array.from(variables.subarray(2 * M));
      const phaseOf = (index: number, amplitude: number): number =>
        wrapPhase(variables[index] + (amplitude < 0 ? Math.PI : 0));
      return {
        phases: splits.map((split, m) => phaseOf(m, Math.cos(split))),
        reflectedShares: splits.map((split) => Math.cos(split) ** 2),
        transmitPhases: splits.map((split, m) => phaseOf(M + m, Math.sin(split))),
      };
    },
    addSlopes(out, factor, { phases, transmitPhases, reflectedShares }, variables) {
      phases?.forEach((slope, m) => (out[m] += factor * slope));
      transmitPhases?.forEach((slope, m) => (out[M + m] += factor * slope));
      reflectedShares?.forEach(
        (slope, m) => (out[2 * M + m] -= factor * slope * Math.sin(2 * variables[2 * M + m])),
      );
    },
    write(out) {
      for (let m = 0; m < M; m++) {
        const reflected = out.cos(2 * M + m);
        const transmitted = out.sin(2 * M + m);
        for (let side = 0; side < 2; side++) {
          const amplitude = side === 0 ? reflected : transmitted;
          const slope = side === 0 ? -transmitted : reflected;
          const cos = out.cos(side * M + m);
          const sin = out.sin(side * M + m);
          out.set(side, m, amplitude * cos, amplitude * sin);
          out.setDerivative(side, side, m, -amplitude * sin, amplitude * cos);
          out.setDerivative(2, side, m, slope * cos, slope * sin);
        }
      }
    },
  };
}

/** φ = √s·exp(jθ) toward one side, and √(1 − s)·exp(jθ′) toward the other. */
export const star: SurfaceKind<StarSurface> = {
  fields: { sides: readSides },
  needs: ['phases', 'reflectedShares', 'transmitPhases'],
  check({ dimensions: { users } }, { sides }) {
    if (sides.length === users) return;
    const detail = `has ${sides.length} entries, but the channels have ${users} users; give one for each`;
    throw new InputError('shape-mismatch', 'surface.sides', detail);
  },
  readSettings: (given, pathOf, elements) => ({
    phases: readForEachElement(given.phases, pathOf('phases'), elements),
    reflectedShares: readForEachElement(given.reflectedShares, pathOf('reflectedShares'), elements, SHARE),
    transmitPhases: readForEachElement(given.transmitPhases, pathOf('transmitPhases'), elements),
  }),
  settingsAt: (phases) =>
    phases.length === 0 ? { phases, reflectedShares: [], transmitPhases: [] } : undefined,
  draw: (random, elements, { sides }) => ({
    phases: drawPhases(random, elements),
    reflectedShares: new Array<number>(elements).fill(
      Number(sides.includes('reflect')) / new Set(sides).size,
    ),
    transmitPhases: drawPhases(random, elements),
  }),
  coefficients: ({ phases, reflectedShares = [], transmitPhases = [] }) => ({
    reflect: polar(phases, (m) => Math.sqrt(reflectedShares[m])),
    transmit: polar(transmitPhases, (m) => Math.sqrt(1 - reflectedShares[m])),
  }),

  form(problem, { sides }, isHeld) {
    const { probes, custom } = compiledConstraints(problem);
    const used = new Set([...sides, ...probes.map(({ side = 'reflect' }) => side)]);
    // A constraint in code may read any of the settings.
    return used.size > 1 || isHeld || custom.length > 0
      ? twoSidedForm(problem)
      : oneSidedForm(problem, sides[0]);
  },
};
