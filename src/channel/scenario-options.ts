import { InputError } from '../input/error.js';
import {
  readBoolean,
  readList,
  readNonnegative,
  readNumber,
  readOneOrEach,
  wholeNumber,
} from '../input/fields.js';
import { type FieldReader, optional, readFields, withDefault } from '../input/records.js';
import { readAmounts, readChannelError } from '../problem/errors/index.js';
import type { ChannelError } from '../problem/errors/types.js';
import { readSurface } from '../problem/surfaces/index.js';
import type { SurfaceInput, SurfaceModel } from '../problem/surfaces/types.js';
import type { Combining, Constraint, ObjectiveInput } from '../problem/types.js';
import { ERROR_PROBABILITY, type RateModel } from '../rate/model.js';
import { FADING_READERS, type FadingOptions, readRicianFactor, readSize } from './fading.js';
import { type ArrayLayout, type Position, readPosition, readPositions } from './geometry.js';
import { PATH_LOSS_READERS, type PathLossOptions, readPositive } from './path-loss.js';

/** A reflecting surface. */
export interface Surface {
  /** Where it stands, in metres. */
  readonly positionM: Position;
  /** Its elements, on a near-square half-wavelength grid. Default: the scenario's `elements`. */
  readonly elements?: number;
  /** A layout of your own, instead of `elements`. */
  readonly array?: ArrayLayout;
  /** The direction of its front, such as `[0, -1]`. Its grid turns with it. Default: along x, toward the stations. */
  readonly facing?: Position;
}

/** The error's mean power in a scenario, as a share of each link's mean gain. Each is one for each user, or one for all. */
export interface ErrorShares {
  /** In g and in h alike. */
  readonly share?: number | readonly number[];
  /** In g, in place of `share`. */
  readonly directShare?: number | readonly number[];
  /** In h, in place of `share`. */
  readonly irsToUserShare?: number | readonly number[];
}

/** A STAR surface whose sides follow from where the users stand. */
export interface StarByGeometry {
  /** Marks the kind of surface. */
  readonly type: 'star';
}

/** Changes to the paper's scenario. It is plain data, and each default is the paper's. */
export interface ScenarioOptions extends FadingOptions, PathLossOptions {
  /** Q. Default 2. They stand evenly on a circle of 100 m about the origin, from (0, −100). */
  readonly stations?: number;
  /** K. Default 2. They are drawn uniformly in a disc. */
  readonly users?: number;
  /** N, in a half-wavelength line at each station. Default 4. */
  readonly antennas?: number;
  /** The elements of each surface; 0 for no surface. Default 20. */
  readonly elements?: number;
  /** Each station's budget: one for each, or one for all. Default 45. */
  readonly maxPowerDbm?: number | readonly number[];
  /** μ: one for each user, or one for all. Default 1. */
  readonly weight?: number | readonly number[];
  /** B: one for each user, or one for all. Default 160. */
  readonly minBits?: number | readonly number[];
  /** ε: one for each user, or one for all. Default 1e-6. */
  readonly errorProbability?: number | readonly number[];
  /** The noise's spectral density. Default −174. */
  readonly noiseDensityDbmPerHz?: number;
  /** T_f in seconds. Default 0.41667e-3. */
  readonly frameDurationS?: number;
  /** Nₚ, instead of `frameDurationS`. Default round(Bₛ·T_f) = 100. */
  readonly symbolsPerFrame?: number;
  /** Where the stations stand, in metres; it sets Q. */
  readonly stationPositionsM?: readonly Position[];
  /** The layout of each station's antennas; it sets N. */
  readonly stationArray?: ArrayLayout;
  /** Where the users stand, in metres; it sets K. */
  readonly userPositionsM?: readonly Position[];
  /** The centre of the users' disc. Default [25, 0]. */
  readonly userCenterM?: Position;
  /** The radius of the users' disc. Default 5. */
  readonly userRadiusM?: number;
  /** The users' speed in metres a second: one for each, or one for all. Default 0. */
  readonly userSpeedMps?: number | readonly number[];
  /** Their direction, from x toward y: one for each, or one for all. Default: drawn from the seed. */
  readonly userHeadingRad?: number | readonly number[];
  /** The time in seconds for which the users have moved. The same seed at close times gives close channels. Default 0. */
  readonly timeS?: number;
  /** The surfaces, whose elements follow one another in the phases. Default: one at [50, 0]. */
  readonly surfaces?: readonly Surface[];
  /** The linear Rician factor to and from a surface. Default 10. */
  readonly ricianFactor?: number;
  /** The linear Rician factor of the direct links. Default 0, which is Rayleigh fading. */
  readonly directRicianFactor?: number;
  /** `false` leaves the direct links out. Default `true`. */
  readonly directLinks?: boolean;
  /** Default `'noncoherent'`. */
  readonly combining?: Combining;
  /** Default `'finite-blocklength'`. */
  readonly rateModel?: RateModel;
  /** Keeps the phases on a grid of 2^phaseBits steps. */
  readonly phaseBits?: number;
  /** Further constraints. */
  readonly constraints?: readonly Constraint[];
  /** What is sought. Default `'sum-bits'`. */
  readonly objective?: ObjectiveInput;
  /** What the elements can do. Default `'ideal'`. A STAR surface without `sides` transmits to the users behind it. */
  readonly surface?: SurfaceInput | StarByGeometry | 'star';
  /**
   * `true` cuts a surface's links to the stations behind it, and to the users behind it unless it is a STAR surface.
   * Default `false`: they are served as if they were in front.
   */
  readonly oneSided?: boolean;
  /** Makes the drawn g and h estimates. Give the error's size as in a problem, or as a share. */
  readonly channelError?: ChannelError & ErrorShares;
}

const readElements: FieldReader<number> = (value, path) => readNumber(value, path, wholeNumber(0));
const readProbability: FieldReader<number> = (value, path) => readNumber(value, path, ERROR_PROBABILITY);
const checkedByProblem: FieldReader = (value) => value;

function oneOrEach(read: FieldReader<number>): FieldReader<number | readonly number[]> {
  return (value, path) => readOneOrEach(value, path, read);
}

function readUpTo(most: number, wanted: string): FieldReader<number> {
  return (value, path) => readNumber(value, path, { wanted, accepts: (x) => x >= 0 && x <= most });
}

function readDirection(value: unknown, path: string): Position {
  const direction = readPosition(value, path);
  const length = Math.hypot(...direction);
  if (length > 0) return direction.map((part) => part / length);
  throw new InputError('invalid-value', path, 'has no length; give a direction, such as [0, -1]');
}

export function readScenarioSurface(value: unknown, path: string): SurfaceModel | StarByGeometry {
  const { type, ...others } = (
    typeof value === 'string' ? { type: value } : { ...(value as object) }
  ) as Record<string, unknown>;
  const isBare = type === 'star' && Object.values(others).every((field) => field === undefined);
  return isBare ? { type } : readSurface(value, path);
}

const SHARE_READERS = { share: readAmounts, directShare: readAmounts, irsToUserShare: readAmounts };

export const readScenarioError: FieldReader<ChannelError & ErrorShares> = (value, path) =>
  readChannelError(value, path, SHARE_READERS);

function readSite(value: unknown, path: string): Surface {
  return readFields(value, path, {
    positionM: readPosition,
    elements: optional(readElements),
    array: optional(readPositions),
    facing: optional(readDirection),
  });
}

const READERS = {
  ...FADING_READERS,
  ...PATH_LOSS_READERS,
  stations: optional(readSize),
  users: optional(readSize),
  antennas: optional(readSize),
  elements: withDefault(20, readElements),
  maxPowerDbm: withDefault(45, oneOrEach(readNumber)),
  weight: withDefault(1, oneOrEach(readNonnegative)),
  minBits: withDefault(160, oneOrEach(readNonnegative)),
  errorProbability: withDefault(1e-6, oneOrEach(readProbability)),
  noiseDensityDbmPerHz: withDefault(-174, readNumber),
  frameDurationS: optional(readPositive),
  symbolsPerFrame: optional(readSize),
  stationPositionsM: optional(readPositions),
  stationArray: optional(readPositions),
  userPositionsM: optional(readPositions),
  userCenterM: withDefault([25, 0], readPosition),
  userRadiusM: withDefault(5, readNonnegative),
  userSpeedMps: withDefault(0, oneOrEach(readUpTo(1e4, 'a speed from 0 to 10000 m/s'))),
  userHeadingRad: optional(oneOrEach(readNumber)),
  timeS: withDefault(0, readUpTo(1e6, 'a time from 0 to 1e6 s')),
  surfaces: withDefault({ positionM: [50, 0] }, (value, path) => readList(value, path, readSite)),
  ricianFactor: withDefault(10, readRicianFactor),
  directRicianFactor: withDefault(0, readRicianFactor),
  directLinks: withDefault(true, readBoolean),
  combining: checkedByProblem,
  rateModel: checkedByProblem,
  phaseBits: checkedByProblem,
  constraints: checkedByProblem,
  objective: checkedByProblem,
  surface: optional(readScenarioSurface),
  oneSided: withDefault(false, readBoolean),
  channelError: optional(readScenarioError),
} satisfies Record<keyof ScenarioOptions, FieldReader>;

export const SCENARIO_FIELDS = Object.keys(READERS) as (keyof ScenarioOptions)[];

export type Scenario = ReturnType<typeof readFields<typeof READERS>>;

export function readScenario(options: unknown): Scenario {
  return readFields(options, '', READERS);
}

/** A size that may be given as a count, by a list, or both if they agree. */
export function sizeOf(
  count: number | undefined,
  list: readonly unknown[] | undefined,
  fallback: number,
  [countPath, listPath]: [string, string],
): number {
  if (count === undefined || list === undefined || count === list.length)
    return count ?? list?.length ?? fallback;
  const detail = `is ${count}, but ${listPath} has ${list.length} entries; make them agree, or give only one`;
  throw new InputError('shape-mismatch', countPath, detail);
}
