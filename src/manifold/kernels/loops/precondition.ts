// Stream j's beam meets the curvature Pⱼ = Λ + Σᵣ βᵣ·aᵣᴴaᵣ: the price of its power, and of its leak to each other
// receiver r. With B the same sum over every receiver, rank-one updates give
//   B⁻¹ = Λ⁻¹ + Σᵣ cᵣ·uᵣuᵣᴴ  and  Pⱼ⁻¹ = B⁻¹ + eⱼ·tⱼtⱼᴴ, where tⱼ = B⁻¹·aⱼᴴ.
import { addProjection, overlap, scaleEntries } from './entries.js';
import {
  add,
  COMPLEX,
  div,
  ifAbove,
  type Int,
  max,
  min,
  mul,
  read,
  readDouble,
  readIm,
  REAL,
  splat,
  sub,
  total,
  write,
  writeComplex,
} from './lanes.js';
import { endBlock, firstBlock } from './parts.js';
import { ErrorModel, factorOf, Field, field } from './table.js';

/** Past this ratio of curvatures, rounding would swamp the updates. */
const MAX_CONDITION = 1e13;
/** A leak's price times its gain, below which it would hardly turn a beam. */
const LEAST_LEAK = 1e-3;
/** The least share of its slope that a stream has as curvature, so that a faint one cannot grow without bound in a step. */
const LEAST_OWN = 0.1;

/** Notes the present effective channels as those from which the beams will next be carried along. */
export function noteChannels(): void {
  for (let b = firstBlock(); b < endBlock(); b++) conjugateBlock(b);
}

function conjugateBlock(b: Int): void {
  const bytes = field(Field.Receivers) * field(Field.Stations) * field(Field.Antennas) * COMPLEX;
  const rows = field(Field.Effective);
  const conjugates = field(Field.Conjugates);
  for (let at = b * bytes; at < (b + 1) * bytes; at += COMPLEX)
    writeComplex(conjugates + at, read(rows + at), sub(splat(0), readIm(rows + at)));
}

/** Prepares {@link precondition} from the present effective channels and prices. */
export function factor(): void {
  for (let b = firstBlock(); b < endBlock(); b++) {
    conjugateBlock(b);
    for (let owner = 0; owner < field(Field.Factors); owner++) {
      invertPrices(b, factorOf(b, owner));
      for (let g = 0; g < field(Field.Groups); g++) factorGroup(b, factorOf(b, owner), g);
    }
  }
}

/** Sets Λ⁻¹, and starts each t as Λ⁻¹·aᴴ. */
function invertPrices(b: Int, set: Int): void {
  const N = field(Field.Antennas);
  const T = field(Field.Stations) * N;
  const bytes = field(Field.Receivers) * T * COMPLEX;
  const conjugates = field(Field.Conjugates) + b * bytes;
  const responses = field(Field.Responses) + set * bytes;
  const extras = field(Field.AntennaPrices) + b * T * REAL;
  const open = field(Field.OpenAntennas) + set * T * REAL;
  const inverses = field(Field.InversePrices) + set * T * REAL;
  for (let q = 0; q < field(Field.Stations); q++) {
    const price = add(
      splat(readDouble(field(Field.StationPrices) + 8 * q)),
      read(field(Field.ErrorPrices) + (b * field(Field.Stations) + q) * REAL),
    );
    for (let t = q * N; t < (q + 1) * N; t++) {
      const inverse = div(read(open + t * REAL), add(price, read(extras + t * REAL)));
      write(inverses + t * REAL, inverse);
      for (let at = t * COMPLEX; at < bytes; at += T * COMPLEX) {
        writeComplex(
          responses + at,
          mul(read(conjugates + at), inverse),
          mul(readIm(conjugates + at), inverse),
        );
      }
    }
  }
}

function factorGroup(b: Int, set: Int, g: Int): void {
  const K = field(Field.Users);
  const R = field(Field.Receivers);
  const G = field(Field.Groups);
  const bytes = field(Field.GroupWidth) * COMPLEX;
  const row = G * bytes;
  const first = set * R * row + g * bytes;
  const conjugates = field(Field.Conjugates) + b * R * row + g * bytes;
  const updates = field(Field.Updates) + first;
  const responses = field(Field.Responses) + first;
  const weights = field(Field.UpdateWeights) + (set * G + g) * R * COMPLEX;
  const leaks = field(Field.LeakPrices) + (set * G + g) * R * COMPLEX;
  const slopes = field(Field.PowerSlopes) + b * R * K * REAL;
  const hasKinks = field(Field.ErrorModel) === ErrorModel.Bounded;
  for (let r = 0; r < R; r++) {
    const u = updates + r * row;
    scaleEntries(u, splat(1), responses + r * row, bytes);
    const gain = max(overlap(conjugates + r * row, u, bytes), splat(1e-200));
    let leak = splat(0);
    for (let j = 0; j < K; j++) if (j !== r) leak = max(leak, read(slopes + (r * K + j) * REAL));
    leak = add(leak, read(field(Field.ExtraLeakPrices) + (b * R + r) * REAL));
    if (hasKinks && r < K) leak = mul(leak, read(field(Field.LeakFactors) + ((b * G + g) * K + r) * REAL));
    leak = min(leak, div(splat(MAX_CONDITION), gain));
    // The beams do not dodge a leak that costs them next to nothing, as that to a stream which is switched off does.
    const dodged = ifAbove(mul(leak, gain), splat(LEAST_LEAK), leak, splat(0));
    const weight = div(dodged, sub(splat(-1), mul(dodged, gain)));
    write(weights + r * COMPLEX, weight);
    // A response shrinks by its own leak's price, and is updated from itself after that. At high SINR the plain
    // update would cancel to noise, and so would 1 − β·a·t, which is therefore summed from positive parts.
    const spare = div(splat(1), add(splat(1), mul(dodged, gain)));
    writeComplex(leaks + r * COMPLEX, leak, spare);
    if (total(weight) === 0) continue;
    for (let j = 0; j < R; j++) {
      const response = responses + j * row;
      if (j > r) addProjection(response, weight, u, u, conjugates + j * row, bytes);
      if (j >= r) continue;
      const overlapSquared = addProjection(response, weight, u, conjugates + r * row, response, bytes);
      const at = leaks + j * COMPLEX;
      write(at + REAL, sub(readIm(at), mul(mul(read(at), weight), overlapSquared)));
    }
    scaleEntries(responses + r * row, spare, u, bytes);
  }
  for (let r = 0; r < R; r++) {
    const gain = max(overlap(conjugates + r * row, responses + r * row, bytes), splat(0));
    const leak = read(leaks + r * COMPLEX);
    const spare = readIm(leaks + r * COMPLEX);
    writeComplex(leaks + r * COMPLEX, leak, mul(leak, spare));
    if (r >= K || factorOf(b, r) !== set) continue;
    writeComplex(field(Field.PricedGains) + ((b * G + g) * K + r) * COMPLEX, div(gain, spare), gain);
    // A stream's own signal is no leak; there the curvature is that of the logarithm, slope·(γ−1)/(γ+1).
    const sinr = read(field(Field.Sinr) + (b * K + r) * COMPLEX);
    const weight = max(sub(splat(0), read(slopes + (r * K + r) * REAL)), splat(0));
    const plain = max(div(sub(sinr, splat(1)), add(sinr, splat(1))), splat(LEAST_OWN));
    const barrier = read(field(Field.BarrierWeights) + (b * K + r) * REAL);
    const own = mul(weight, ifAbove(barrier, splat(0), splat(1), plain));
    write(weights + r * COMPLEX + REAL, div(sub(leak, own), add(spare, mul(own, gain))));
  }
}

/** out = scale·Pⱼ⁻¹·v for every beam. The rest of `out` is left as it is. */
export function precondition(out: Int, v: Int, scale: number): void {
  const K = field(Field.Users);
  const R = field(Field.Receivers);
  const G = field(Field.Groups);
  const T = G * field(Field.GroupWidth);
  const bytes = field(Field.GroupWidth) * COMPLEX;
  const row = T * COMPLEX;
  for (let b = firstBlock(); b < endBlock(); b++) {
    for (let j = 0; j < K; j++) {
      const set = factorOf(b, j);
      const inverses = field(Field.InversePrices) + set * T * REAL;
      const updates = field(Field.Updates) + set * R * row;
      const beam = (b * K + j) * row;
      for (let t = 0; t < T; t++) {
        const inverse = mul(splat(scale), read(inverses + t * REAL));
        const at = beam + t * COMPLEX;
        writeComplex(out + at, mul(read(v + at), inverse), mul(readIm(v + at), inverse));
      }
      for (let g = 0; g < G; g++) {
        const weights = field(Field.UpdateWeights) + (set * G + g) * R * COMPLEX;
        const at = beam + g * bytes;
        for (let r = 0; r < R; r++) {
          const u = updates + r * row + g * bytes;
          const weight = read(weights + r * COMPLEX);
          if (total(weight) !== 0) addProjection(out + at, mul(splat(scale), weight), u, u, v + at, bytes);
        }
        const t = field(Field.Responses) + (set * R + j) * row + g * bytes;
        addProjection(out + at, mul(splat(scale), readIm(weights + j * COMPLEX)), t, t, v + at, bytes);
      }
    }
  }
}
