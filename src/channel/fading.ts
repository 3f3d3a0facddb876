import { InputError } from '../input/error.js';
import { readList, readNonnegative, readNumber, wholeNumber } from '../input/fields.js';
import { type FieldReader, numberField, optional, readFields, withDefault } from '../input/records.js';
import { dbToLinear } from '../problem/decibels.js';
import { checkLimit, LIMITS } from '../problem/limits.js';
import { createRandom, SEED } from '../problem/random.js';
import { readTensor } from '../problem/read-tensor.js';
import { type ComplexTensor, type Tensor3, type TensorInput, zeroTensor } from '../problem/tensor.js';
import { movedGains } from './doppler.js';
import { readPositive } from './path-loss.js';

const MAX_TAPS = 256;
/** Tells the draws of a gain's motion from those of its start. */
const MOTION_STREAM = 0x6d6f7665;

/** One scattered path of a tapped delay line. */
export interface Tap {
  /** Its delay after the first arrival, in seconds. */
  readonly delayS: number;
  /** Its mean power relative to the other taps. The profile is scaled to a total of 1. */
  readonly powerDb: number;
}

/** How fading is drawn across subcarriers. */
export interface FadingOptions {
  /** Fixes the draw. Default 1. */
  readonly seed?: number;
  /** L. Default 32. */
  readonly subcarriers?: number;
  /** A tapped delay line of up to 256 taps, which correlates the subcarriers. Without it they are independent. */
  readonly taps?: readonly Tap[];
  /** Bₛ, the width of a subcarrier. Default 240e3. */
  readonly subcarrierSpacingHz?: number;
}

export const readSize: FieldReader<number> = (value, path) => readNumber(value, path, wholeNumber(1));
export const readRicianFactor: FieldReader<number> = (value, path) =>
  readNumber(value, path, { wanted: 'a linear ratio (not dB), 0 or more', accepts: (x) => x >= 0 });

function readTaps(value: unknown, path: string): Tap[] {
  const readers = { delayS: readNonnegative, powerDb: readNumber };
  const taps = readList(value, path, (tap, at) => readFields(tap, at, readers));
  if (taps.length === 0) throw new InputError('invalid-value', path, 'is empty; give a tap, or leave it out');
  checkLimit(taps.length, MAX_TAPS, 'taps', path);
  return taps;
}

export const FADING_READERS = {
  seed: numberField(1, SEED),
  subcarriers: withDefault(32, readSize),
  taps: optional(readTaps),
  subcarrierSpacingHz: withDefault(240e3, readPositive),
};

type Fading = Required<Omit<FadingOptions, 'taps'>> & Pick<FadingOptions, 'taps'>;

/** Independent complex Gaussian gains of unit mean power, shape [L, rows, columns]. */
export function rayleighFading(rows: number, columns: number, options: FadingOptions = {}): Tensor3 {
  const fading = readFields(options, '', FADING_READERS);
  return scatteredGains(readSize(rows, 'rows'), readSize(columns, 'columns'), fading, []);
}

/**
 * Gains of shape [L, rows, columns]: √(κ/(1+κ))·lineOfSight + √(1/(1+κ))·{@link rayleighFading}.
 *
 * @param lineOfSight - Shape [rows, columns], usually of unit modulus.
 * @param ricianFactor - κ, linear. `Infinity` leaves only the line of sight.
 */
export function ricianFading(
  lineOfSight: TensorInput,
  ricianFactor: number,
  options: FadingOptions = {},
): Tensor3 {
  return ricianGains(
    readTensor(lineOfSight, 'lineOfSight', ['rows', 'columns']),
    readRicianFactor(ricianFactor, 'ricianFactor'),
    readFields(options, '', FADING_READERS),
    [],
  );
}

/** `stream` tells this link's draw from the others of the same seed. One end has `moved` by this many wavelengths. */
export function ricianGains(
  lineOfSight: ComplexTensor,
  factor: number,
  fading: Fading,
  stream: number[],
  { moved = 0, amplitude = 1 } = {},
): Tensor3 {
  const [rows, columns] = lineOfSight.shape;
  const gains = scatteredGains(rows, columns, fading, stream, moved);
  const scattered = Math.sqrt(1 / (1 + factor));
  const steady = Math.sqrt(1 / (1 + 1 / factor));
  const [{ re, im }, { re: cos, im: sin }, size] = [gains, lineOfSight, rows * columns];
  for (let i = 0, count = re.length; i < count; i++) {
    re[i] = (scattered * re[i] + steady * cos[i % size]) * amplitude;
    im[i] = (scattered * im[i] + steady * sin[i % size]) * amplitude;
  }
  return gains;
}

function scatteredGains(rows: number, columns: number, fading: Fading, stream: number[], moved = 0): Tensor3 {
  const { seed, subcarriers: L, taps } = fading;
  checkLimit(L * rows * columns, LIMITS.channelEntries, 'channel entries', '');
  const gains = zeroTensor([L, rows, columns]);
  const size = rows * columns;
  const responses = taps && tapResponses(taps, fading);
  for (let path = 0; path < (taps?.length ?? L); path++) {
    for (let column = 0; column < columns; column++) {
      // A stream for each path and column, so that a larger array extends a smaller one's draw.
      const random = createRandom(seed, ...stream, path, column);
      const move = moved > 0 && movedGains(moved, createRandom(seed, ...stream, path, column, MOTION_STREAM));
      for (let at = column; at < size; at += columns) {
        let re = Math.SQRT1_2 * random.normal();
        let im = Math.SQRT1_2 * random.normal();
        if (move) [re, im] = move(re, im);
        if (!responses) {
          gains.re[path * size + at] = re;
          gains.im[path * size + at] = im;
        }
        for (let l = 0; responses && l < L; l++) {
          gains.re[l * size + at] += re * responses.re[path * L + l] - im * responses.im[path * L + l];
          gains.im[l * size + at] += re * responses.im[path * L + l] + im * responses.re[path * L + l];
        }
      }
    }
  }
  return gains;
}

/** √p·exp(−j2π·l·Bₛ·τ) for each tap and subcarrier. */
function tapResponses(taps: readonly Tap[], { subcarriers: L, subcarrierSpacingHz }: Fading): ComplexTensor {
  const strongestDb = Math.max(...taps.map((tap) => tap.powerDb));
  const powers = taps.map((tap) => dbToLinear(tap.powerDb - strongestDb));
  const total = powers.reduce((sum, power) => sum + power);
  const responses = zeroTensor([taps.length, L]);
  taps.forEach(({ delayS }, tap) => {
    for (let l = 0; l < L; l++) {
      const phase = -2 * Math.PI * l * subcarrierSpacingHz * delayS;
      responses.re[tap * L + l] = Math.sqrt(powers[tap] / total) * Math.cos(phase);
      responses.im[tap * L + l] = Math.sqrt(powers[tap] / total) * Math.sin(phase);
    }
  });
  return responses;
}
