import { InputError } from '../input/error.js';
import { readNumber, readRange, wholeNumber } from '../input/fields.js';
import { numberField, optional, readFields } from '../input/records.js';
import { readAllocation } from '../problem/allocation.js';
import { groupCount, leavingWave } from '../problem/received-power.js';
import { coefficientsOf } from '../problem/surfaces/index.js';
import type { Side } from '../problem/surfaces/types.js';
import { type ComplexTensor, zeroTensor } from '../problem/tensor.js';
import type { Allocation, AllocationInput, Problem } from '../problem/types.js';
import type { Position } from './geometry.js';
import { type Layout, layOut, ONE_ANTENNA } from './layout.js';
import { meanGain } from './links.js';
import { SPEED_OF_LIGHT } from './path-loss.js';
import { readScenario, type Scenario, type ScenarioOptions } from './scenario-options.js';
import { paperScenario } from './scenario.js';
import { isInFront } from './sides.js';

/** The map reaches this share of its extent past the outermost sites. */
const MARGIN = 0.1;
/** The most complex multiplications that a map may take. */
const MOST_WORK = 2e10;

/** Which part of the map to find, and how finely. */
export interface PowerMapOptions {
  /** `[low, high]` in metres. Default: a square about all the stations, surfaces and users. */
  readonly xRangeM?: readonly number[];
  /** The same along y. */
  readonly yRangeM?: readonly number[];
  /** Square cells along the longer side, from 1 to 1000. Default 100. */
  readonly cells?: number;
  /** Counts only this user's streams, from 0. Default: all. */
  readonly user?: number;
}

/** The power that comes by way of the surfaces, at the centre of each cell of a map. */
export interface PowerMap {
  /** The centres of the columns, rising. */
  readonly xM: readonly number[];
  /** The centres of the rows, rising. */
  readonly yM: readonly number[];
  /** The side of a cell. */
  readonly cellM: number;
  /** In W, summed over the subcarriers, `[row][column]`. */
  readonly powerW: readonly (readonly number[])[];
  /** Where the stations stand. */
  readonly stationsM: readonly Position[];
  /** Where the surfaces stand. */
  readonly surfacesM: readonly Position[];
  /** Where the users stand. */
  readonly usersM: readonly Position[];
}

/** The waves u that leave the elements toward one side and whose powers add, without those that are all but zero. */
function wavesToward(problem: Problem, allocation: Allocation, side: Side, user?: number): ComplexTensor[] {
  const { users: K, subcarriers: L, elements: M } = problem.dimensions;
  const phi = coefficientsOf(problem, allocation)[side];
  const waves: [ComplexTensor, number][] = [];
  for (let beam = 0; beam < groupCount(problem) * K * L; beam++) {
    if (user !== undefined && Math.floor(beam / L) % K !== user) continue;
    const wave = zeroTensor([M]);
    waves.push([wave, leavingWave(problem, phi, allocation.beamformers, beam, wave)]);
  }
  const strongest = waves.reduce((most, [, power]) => Math.max(most, power), 0);
  return waves.flatMap(([wave, power]) => (power > 1e-9 * strongest ? wave : []));
}

/** The mean over the fading of what a receiver here gets: its line of sight, and the scattered rest. */
function powerAt(
  scenario: Scenario,
  { surfaces, dimensions }: Layout,
  positionM: Position,
  waves: Record<Side, ComplexTensor[]>,
): number {
  const site = { path: '', positionM, array: ONE_ANTENNA, id: [] };
  const sight = new Float64Array(2 * dimensions.elements);
  let at = 0;
  for (const surface of surfaces) {
    const offset = positionM.map((coordinate, axis) => coordinate - surface.positionM[axis]);
    const distanceM = Math.hypot(...offset);
    const amplitude = distanceM > 0 ? Math.sqrt(meanGain(scenario, 'irsToUser', surface, site)) : 0;
    for (const [x, y, z] of surface.array) {
      const ahead = (x * offset[0] + y * offset[1] + z * offset[2]) / (distanceM || 1);
      const phase = 2 * Math.PI * (ahead - (distanceM * scenario.carrierHz) / SPEED_OF_LIGHT);
      sight[at++] = amplitude * Math.cos(phase);
      sight[at++] = amplitude * Math.sin(phase);
    }
  }
  let [steady, scattered] = [0, 0];
  for (const { re, im } of waves[
    surfaces.every((surface) => isInFront(surface, positionM)) ? 'reflect' : 'transmit'
  ]) {
    let sumRe = 0;
    let sumIm = 0;
    for (let m = 0; m < re.length; m++) {
      const x = sight[2 * m] * re[m] - sight[2 * m + 1] * im[m];
      const y = sight[2 * m] * im[m] + sight[2 * m + 1] * re[m];
      sumRe += x;
      sumIm += y;
      scattered += x * x + y * y;
    }
    steady += sumRe * sumRe + sumIm * sumIm;
  }
  return steady / (1 + 1 / scenario.ricianFactor) + scattered / (1 + scenario.ricianFactor);
}

/**
 * Where the surfaces send the power of an allocation for `paperScenario(options)`. Each cell holds the mean, over the
 * fading of its own link, of the power that a receiver there would get by way of the surfaces, at the users' height.
 */
export function surfacePowerMap(
  options: ScenarioOptions,
  allocation: AllocationInput,
  mapOptions: PowerMapOptions = {},
): PowerMap {
  const [scenario, problem] = [readScenario(options), paperScenario(options)];
  const layout = layOut(scenario);
  const { xRangeM, yRangeM, cells, user } = readFields(mapOptions, 'options', {
    xRangeM: optional(readRange),
    yRangeM: optional(readRange),
    cells: numberField(100, wholeNumber(1, 1000)),
    user: optional((value, path) => readNumber(value, path, wholeNumber(0, layout.users.length - 1))),
  });
  if (layout.surfaces.length === 0)
    throw new InputError('invalid-value', 'elements', 'is 0, so no surface sends anything; add elements');
  const { users: K, subcarriers: L, elements: M } = problem.dimensions;
  if (cells * cells * M * groupCount(problem) * (user === undefined ? K : 1) * L > MOST_WORK)
    throw new InputError(
      'too-large',
      'options.cells',
      'would take too long for this many streams and elements; use fewer cells, or one user',
    );
  const point = readAllocation(allocation, 'allocation', problem);
  const waves = {
    reflect: wavesToward(problem, point, 'reflect', user),
    transmit: wavesToward(problem, point, 'transmit', user),
  };

  const [stationsM, surfacesM, usersM] = [layout.stations, layout.surfaces, layout.users].map((sites) =>
    sites.map(({ positionM }) => positionM),
  );
  const extents = [0, 1].map((axis) => {
    const coordinates = [...stationsM, ...surfacesM, ...usersM].map((position) => position[axis]);
    return [Math.min(...coordinates), Math.max(...coordinates)];
  });
  const reach = (0.5 + MARGIN) * Math.max(1, ...extents.map(([low, high]) => high - low));
  const ranges = extents.map(
    ([low, high], axis) => [xRangeM, yRangeM][axis] ?? [(low + high) / 2 - reach, (low + high) / 2 + reach],
  );
  const cellM = Math.max(...ranges.map(([low, high]) => high - low)) / cells;
  const [xM, yM] = ranges.map(([low, high]) =>
    Array.from({ length: Math.max(1, Math.round((high - low) / cellM)) }, (_, i) => low + (i + 0.5) * cellM),
  );
  const height = usersM.reduce((sum, [, , z]) => sum + z / K, 0);
  const powerW = yM.map((y) => xM.map((x) => powerAt(scenario, layout, [x, y, height], waves)));
  return { xM, yM, cellM, powerW, stationsM, surfacesM, usersM };
}
