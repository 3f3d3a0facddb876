import { InputError } from '../input/error.js';
import { isRecord, readList, readNumber, readObject, wholeNumber, wrongValue } from '../input/fields.js';
import { readAllocation } from '../problem/allocation.js';
import { readProblem } from '../problem/read-problem.js';
import {
  neededSettings,
  readSettingsAtPhases,
  readSurfaceSettings,
  SETTING_NAMES,
} from '../problem/surfaces/index.js';
import type { SurfaceSettings } from '../problem/surfaces/types.js';
import { formatShape, sameShape } from '../problem/tensor.js';
import type { Allocation, Problem } from '../problem/types.js';
import { mismatch } from './arrays/listing.js';
import { tryOpenArrays } from './arrays/open.js';
import type { ArrayFile } from './arrays/stored-array.js';
import { parseJson, readDocument, withoutBlanks } from './json.js';
import {
  type Layout,
  locateArray,
  type LocatedArray,
  readLayout,
  TRIAL_AXIS,
  variableOf,
  type VariableLayout,
} from './variable-layout.js';

/** Where an allocation is in a MAT or NPZ file, if not under the library's own names and axes. */
export interface AllocationLayout<Axis = string> {
  /** θ in radians; its axis is `M`. */
  readonly phases?: string | VariableLayout<Axis>;
  /** On a `states` surface: each element's state, from 0. */
  readonly elementStates?: string | VariableLayout<Axis>;
  /** On a STAR surface: the share of its power that each element reflects. */
  readonly reflectedShares?: string | VariableLayout<Axis>;
  /** On a STAR surface: θ′ in radians. */
  readonly transmitPhases?: string | VariableLayout<Axis>;
  /** w in √W; its axes are `Q`, `K`, `L` and `N`. */
  readonly beamformers?: string | VariableLayout<Axis>;
  /** Which allocation to take, from 0, where the file has one for each trial. */
  readonly trial?: number;
}

/** What a file holds for each trial, or once for all. */
export interface ForEachTrial<Held> {
  /** Absent if it has no trial axis. */
  readonly trials?: number;
  at(trial?: number): Held;
}

type Fields = Partial<Record<keyof Allocation, unknown>>;

/** Finds a field's array. It has a trial axis if its layout says so, or if it fits only with one in front. */
function locate(
  file: ArrayFile,
  field: keyof Allocation,
  wanted: Record<string, number>,
  given: unknown,
): LocatedArray {
  const [axes, lengths] = [Object.keys(wanted), Object.values(wanted)];
  const fit = (layout: Layout): LocatedArray => {
    const array = locateArray(file, variableOf(file, field, layout), axes, layout, field);
    if (sameShape(array.shape, lengths)) return array;
    const found = `reads as ${formatShape(axes)} = ${formatShape(array.shape)}`;
    const detail = `${found}, but the channels call for ${formatShape(lengths)}; give the stored order of its axes`;
    throw mismatch(file, 'shape-mismatch', field, detail);
  };
  const layout = readLayout(given ?? {}, field, [...axes, TRIAL_AXIS]);
  try {
    return fit(layout);
  } catch (error) {
    if (layout.axes) throw error;
    try {
      return fit({ ...layout, axes: [TRIAL_AXIS, ...axes] });
    } catch {
      throw error;
    }
  }
}

/** The fields that are `needed`, and any other settings but the phases, so that those of another surface are refused. */
function inArrays(
  file: ArrayFile,
  { dimensions }: Problem,
  layouts: Fields,
  needed: readonly (keyof Allocation)[],
): ForEachTrial<Fields> {
  const { stations: Q, users: K, subcarriers: L, antennas: N, elements: M } = dimensions;
  const isThere = (name: keyof Allocation): boolean =>
    name !== 'phases' && (layouts[name] !== undefined || file.arrays.some((array) => array.name === name));
  const settings = SETTING_NAMES.filter((name) => M > 0 && (needed.includes(name) || isThere(name)));
  const arrays = [...settings, ...needed.filter((name) => name === 'beamformers')].map(
    (name) =>
      [name, locate(file, name, name === 'beamformers' ? { Q, K, L, N } : { M }, layouts[name])] as const,
  );
  const [first, ...others] = arrays.filter(([, { trials }]) => trials !== undefined);
  const odd = others.find(([, { trials }]) => trials !== first[1].trials);
  if (odd)
    throw mismatch(
      file,
      'shape-mismatch',
      odd[0],
      `has ${odd[1].trials} trials, but ${first[0]} has ${first[1].trials}; check their axes`,
    );
  const read = (name: keyof Allocation, array: LocatedArray, trial: number): unknown => {
    const tensor = array.read(trial);
    if (name === 'beamformers') return tensor;
    if (tensor.im.every((part) => part === 0)) return tensor.re;
    const wanted = /phases/i.test(name) ? 'angles in radians; save angle(phi)' : 'real; save real numbers';
    throw new InputError('invalid-value', name, `is complex, but must be ${wanted}`);
  };
  return {
    trials: first?.[1].trials,
    at: (trial = 0) => Object.fromEntries(arrays.map(([name, array]) => [name, read(name, array, trial)])),
  };
}

function inJson(source: string | Uint8Array): ForEachTrial<Fields> {
  const fieldsOf = (value: unknown, path: string): Fields => {
    if (isRecord(value)) return withoutBlanks(value, SETTING_NAMES);
    throw wrongValue(value, path, 'a JSON object with phases and beamformers');
  };
  const value = parseJson(source);
  if (Array.isArray(value) && typeof value[0] === 'number') return { at: () => ({ phases: value }) };
  if (isRecord(value) && value.format === 'irs-urllc/solutions') {
    const all = readList(readDocument(value, 'solutions').solutions, 'solutions', fieldsOf);
    return { trials: all.length, at: (trial = 0) => all[trial] };
  }
  const fields = fieldsOf(isRecord(value) && 'format' in value ? readDocument(value, 'solution') : value, '');
  return { at: () => fields };
}

function checked<Held>(
  { trials, at }: ForEachTrial<Fields>,
  read: (fields: Fields) => Held,
): ForEachTrial<Held> {
  const rule = wholeNumber(0, (trials ?? 1) - 1);
  const ofFile = { ...rule, wanted: `one of the ${trials} trials that the file holds, ${rule.wanted}` };
  return {
    trials,
    at: (trial) =>
      read(at(trials === undefined || (trials === 1 && !trial) ? 0 : readNumber(trial, 'trial', ofFile))),
  };
}

/** The allocations in a file, for problems of this one's sizes and surface. */
export function openAllocations(
  source: string | Uint8Array,
  problem: Problem,
  layouts: Fields = {},
): ForEachTrial<Allocation> {
  const file = ArrayBuffer.isView(source) ? tryOpenArrays(source) : undefined;
  if (!file && Object.values(layouts).some((one) => one !== undefined)) {
    const detail = 'only a MAT or NPZ file takes a layout; in JSON, name the fields phases and beamformers';
    throw new InputError('unsupported', '', detail);
  }
  const found = file
    ? inArrays(file, problem, layouts, [...neededSettings(problem), 'beamformers'])
    : inJson(source);
  return checked(found, (fields) => readAllocation(fields, '', problem));
}

/** The surface's settings in a file that need hold no beams. Phases alone will do where they fix the rest. */
export function openSurfaceSettings(source: Uint8Array, problem: Problem): ForEachTrial<SurfaceSettings> {
  const file = tryOpenArrays(source);
  const names = file?.arrays.map(({ name }) => name) ?? [];
  const needed = names.includes('elementStates') ? [] : (['phases'] as const);
  const layouts = { phases: names.length === 1 && names[0] !== '' ? names[0] : undefined };
  return checked(file ? inArrays(file, problem, layouts, needed) : inJson(source), (given) =>
    SETTING_NAMES.every((name) => name === 'phases' || given[name] === undefined)
      ? readSettingsAtPhases(given.phases, 'phases', problem)
      : readSurfaceSettings(given, '', problem),
  );
}

/**
 * Reads the surface's settings and `beamformers` from a JSON, MAT or NPZ file: one of this library's solutions, or an
 * allocation made elsewhere. Whatever else the file holds is passed over.
 *
 * @param source - JSON text, or the bytes of a file in any of the three formats.
 * @param problem - The problem whose sizes and surface the allocation must have.
 */
export function parseAllocation(
  source: string | Uint8Array,
  problem: Problem,
  layout: AllocationLayout<string | number> = {},
): Allocation {
  const { trial, ...layouts } = readObject(layout, 'layout', [...SETTING_NAMES, 'beamformers', 'trial']);
  return openAllocations(source, readProblem(problem), layouts).at(trial as number | undefined);
}
