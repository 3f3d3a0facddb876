import { InputError } from '../../input/error.js';
import { fieldPath } from '../../input/fields.js';
import { readTyped } from '../../input/records.js';
import { readForEachElement, roundToGrid, wrapPhase } from '../phases.js';
import type { Random } from '../random.js';
import type { Problem } from '../types.js';
import type { SurfaceForm } from './form.js';
import type { Coefficients, GivenSettings, SurfaceKind } from './kind.js';
import { ideal } from './kinds/ideal.js';
import { phaseDependent } from './kinds/phase-dependent.js';
import { star } from './kinds/star.js';
import { states } from './kinds/states.js';
import type { SurfaceModel, SurfaceSettings } from './types.js';

const KINDS: Readonly<Record<SurfaceModel['type'], SurfaceKind>> = {
  ideal,
  'phase-dependent': phaseDependent,
  states,
  star,
};

const DEFAULT: SurfaceModel = { type: 'ideal' };

export const SETTING_NAMES = ['phases', 'elementStates', 'reflectedShares', 'transmitPhases'] as const;

/** A checked, frozen surface, from an object or from its type alone. */
export const readSurface = (value: unknown, path: string): SurfaceModel =>
  readTyped(value, path, KINDS, 'a surface, such as "phase-dependent"') as unknown as SurfaceModel;

/** Refuses a surface that does not fit its problem. */
export function checkSurface(problem: Problem): void {
  const { surface = DEFAULT } = problem;
  KINDS[surface.type].check?.(problem, surface);
}

export const surfaceTypeOf = ({ surface = DEFAULT }: Problem): SurfaceModel['type'] => surface.type;

/** The settings that an allocation must have. */
export const neededSettings = ({ surface = DEFAULT }: Problem): SurfaceKind['needs'] =>
  KINDS[surface.type].needs;

/** A checked copy of the settings. Those of another kind of surface are refused, and other fields are passed over. */
export function readSurfaceSettings(given: GivenSettings, path: string, problem: Problem): SurfaceSettings {
  const { surface = DEFAULT, dimensions } = problem;
  const kind = KINDS[surface.type];
  for (const name of SETTING_NAMES.filter((one) => one !== 'phases')) {
    const isNeeded = kind.needs.includes(name);
    if (isNeeded === (given[name] !== undefined) || dimensions.elements === 0) continue;
    const [owner] = Object.entries(KINDS).flatMap(([type, { needs }]) => (needs.includes(name) ? type : []));
    const detail = isNeeded
      ? `is missing, and the surface "${owner}" needs it; give one for each of the ${dimensions.elements} elements`
      : `belongs to the surface "${owner}", but this problem's is "${surface.type}"; leave it out, or set the problem's surface`;
    throw new InputError(isNeeded ? 'missing-field' : 'invalid-value', fieldPath(path, name), detail);
  }
  return kind.readSettings(given, (name) => fieldPath(path, name), dimensions.elements, surface);
}

/** The settings that a list of phases stands for. It is refused where they leave some open. */
export function readSettingsAtPhases(value: unknown, path: string, problem: Problem): SurfaceSettings {
  const { surface = DEFAULT, dimensions } = problem;
  const kind = KINDS[surface.type];
  const settings = kind.settingsAt(readForEachElement(value, path, dimensions.elements), surface);
  if (settings) return settings;
  const detail = `has phases alone, which do not fix this "${surface.type}" surface`;
  throw new InputError('unsupported', path, `${detail}; give { ${kind.needs.join(', ')} }, or a solution`);
}

export function drawSettings({ surface = DEFAULT, dimensions }: Problem, random: Random): SurfaceSettings {
  return KINDS[surface.type].draw(random, dimensions.elements, surface);
}

/** The settings with every phase in [0, 2π), and on a grid of this many `bits`, if they are given. */
export function withWrappedPhases<Settings extends SurfaceSettings>(
  settings: Settings,
  bits?: number,
): Settings {
  const { phases, transmitPhases } = settings;
  const wrap = (phase: number): number => (bits ? roundToGrid(phase, bits) : wrapPhase(phase));
  return {
    ...settings,
    phases: phases.map(wrap),
    ...(transmitPhases && { transmitPhases: transmitPhases.map(wrap) }),
  };
}

export const coefficientsOf = ({ surface = DEFAULT }: Problem, settings: SurfaceSettings): Coefficients =>
  KINDS[surface.type].coefficients(settings, surface);

export const peakAmplitudeOf = ({ surface = DEFAULT }: Problem): number =>
  KINDS[surface.type].peakAmplitude?.(surface) ?? 1;

export function surfaceFormOf(problem: Problem, isHeld = false): SurfaceForm {
  const { surface = DEFAULT } = problem;
  return KINDS[surface.type].form(problem, surface, isHeld);
}
