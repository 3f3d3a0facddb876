import { readEach, readNumber } from '../input/fields.js';
import { total } from '../linalg/vectors.js';
import { checkDimensions } from '../problem/limits.js';
import { createRandom } from '../problem/random.js';
import type { Dimensions } from '../problem/types.js';
import { type ArrayLayout, linearArray, planarArray, type Position } from './geometry.js';
import { type Scenario, sizeOf } from './scenario-options.js';

const STATION_RADIUS_M = 100;

/** Labels that keep the draws of one seed independent. */
export const STREAM = { position: 1, direct: 2, bsToIrs: 3, irsToUser: 4, heading: 5 } as const;

/** A station, a surface or a receiver. */
export interface Site {
  /** The option that places it, for errors. */
  readonly path: string;
  readonly positionM: Position;
  readonly array: ArrayLayout;
  /** Tells its draws from those of other sites of its kind. */
  readonly id: readonly number[];
  /** How far it has moved since time 0. */
  readonly movedM?: number;
}

export interface SurfaceSite extends Site {
  /** The unit vector out of its front. */
  readonly normal: Position;
}

export interface Layout {
  readonly dimensions: Dimensions;
  readonly stations: readonly Site[];
  readonly surfaces: readonly SurfaceSite[];
  readonly users: readonly Site[];
}

export const ONE_ANTENNA: ArrayLayout = [[0, 0, 0]];

/** Places everything, once the sizes are known to be within the limits. */
export function layOut(scenario: Scenario): Layout {
  const { stationPositionsM, stationArray, userPositionsM, surfaces } = scenario;
  const counts = surfaces.map(({ elements, array }, s) =>
    sizeOf(elements, array, scenario.elements, [`surfaces[${s}].elements`, `surfaces[${s}].array`]),
  );
  const dimensions = {
    stations: sizeOf(scenario.stations, stationPositionsM, 2, ['stations', 'stationPositionsM']),
    users: sizeOf(scenario.users, userPositionsM, 2, ['users', 'userPositionsM']),
    subcarriers: scenario.subcarriers,
    antennas: sizeOf(scenario.antennas, stationArray, 4, ['antennas', 'stationArray']),
    elements: counts.reduce((sum, count) => sum + count, 0),
  };
  checkDimensions(dimensions);
  const antennas = stationArray ?? linearArray(dimensions.antennas);
  const stations = Array.from({ length: dimensions.stations }, (_, q) => ({
    path: `stationPositionsM[${q}]`,
    positionM: stationPositionsM?.[q] ?? onCircle(q / dimensions.stations),
    array: antennas,
    id: [q],
  }));
  const stationsX = total(stations.map(({ positionM: [x] }) => x)) / stations.length;
  return {
    dimensions,
    stations,
    surfaces: surfaces.flatMap(({ positionM, array, facing }, s) =>
      counts[s] === 0
        ? []
        : {
            path: `surfaces[${s}].positionM`,
            positionM,
            array: array ?? turnedToFace(planarArray(counts[s]), facing),
            normal: facing ?? [stationsX < positionM[0] ? -1 : 1, 0, 0],
            id: [s],
          },
    ),
    users: placeUsers(scenario, dimensions.users),
  };
}

/** Where the users are at the scenario's time. Each goes in a straight, level line. */
function placeUsers(scenario: Scenario, count: number): Site[] {
  const { seed, timeS, userPositionsM, userSpeedMps, userHeadingRad } = scenario;
  const speeds = readEach(userSpeedMps, 'userSpeedMps', count, 'users', readNumber);
  const headings =
    userHeadingRad === undefined
      ? speeds.map((_, k) => 2 * Math.PI * createRandom(seed, STREAM.heading, k).uniform())
      : readEach(userHeadingRad, 'userHeadingRad', count, 'users', readNumber);
  return speeds.map((speed, k) => {
    const start = userPositionsM?.[k] ?? inDisc(scenario, k);
    const [[x, y, z], movedM] = [start, speed * timeS];
    return {
      path: `userPositionsM[${k}]`,
      positionM:
        movedM > 0 ? [x + movedM * Math.cos(headings[k]), y + movedM * Math.sin(headings[k]), z] : start,
      array: ONE_ANTENNA,
      id: [k],
      movedM,
    };
  });
}

/** A grid in the y-z plane, turned to be square to a unit vector. Its rows stay level. */
function turnedToFace(grid: ArrayLayout, facing: Position | undefined): ArrayLayout {
  if (!facing) return grid;
  // Either face of a plane gives the same grid.
  const [x, y, z] = facing.map((part) => (facing[0] < 0 ? -part : part));
  const level = Math.hypot(x, y);
  const [cos, sin] = level > 0 ? [x / level, y / level] : [1, 0];
  return grid.map(([, along, up]) => [-sin * along - z * cos * up, cos * along - z * sin * up, level * up]);
}

function onCircle(turns: number): Position {
  const angle = 2 * Math.PI * turns;
  return [STATION_RADIUS_M * Math.sin(angle), -STATION_RADIUS_M * Math.cos(angle), 0];
}

function inDisc({ seed, userCenterM: [x, y, z], userRadiusM }: Scenario, user: number): Position {
  const random = createRandom(seed, STREAM.position, user);
  const radius = userRadiusM * Math.sqrt(random.uniform());
  const angle = 2 * Math.PI * random.uniform();
  return [x + radius * Math.cos(angle), y + radius * Math.sin(angle), z];
}
