import { scaleEntries } from './entries.js';
import {
  add,
  COMPLEX,
  div,
  ifAbove,
  type Int,
  type Lanes,
  max,
  mul,
  read,
  readDouble,
  readIm,
  REAL,
  splat,
  sqrt,
  sub,
  write,
} from './lanes.js';
import { endBlock, firstBlock } from './parts.js';
import { dispersionForm, factorOf, Field, field, ownLeakAt, TINY } from './table.js';

/** A leak costs ν·γ/(1+γ); this is that share at a middling SINR. */
const IDEAL_LEAK_PRICE = 0.7;
/** A stream's other groups start at this share of the chosen one's amplitude, so that they can grow. */
const SEED = 0.03;

/** Prices the leaks as if the users that are `Served` met no interference. */
export function priceIdealStreams(): void {
  const K = field(Field.Users);
  const R = field(Field.Receivers);
  for (let b = firstBlock(); b < endBlock(); b++) {
    for (let r = 0; r < R; r++) {
      let leak = splat(0);
      if (r < K) {
        const weight = splat(IDEAL_LEAK_PRICE * readDouble(field(Field.UserPrices) + 16 * r));
        leak = mul(weight, read(field(Field.Served) + (b * K + r) * REAL));
      }
      for (let path = (b * R + r) * K * REAL; path < (b * R + r + 1) * K * REAL; path += REAL) {
        write(field(Field.PowerSlopes) + path, add(read(field(Field.PowerPrices) + path), leak));
      }
    }
  }
}

/** The γ that maximises ν·(ln(1+γ) − τ·V(γ)) − γ/gain, to first order in τ. */
// @inline
function bestSinr(k: Int, gain: Lanes): Lanes {
  const prices = field(Field.UserPrices) + 16 * k;
  const level = max(mul(splat(readDouble(prices)), gain), splat(1));
  const dispersionCost = mul(
    splat(2 * readDouble(prices + 8)),
    add(sub(splat(1), dispersionForm()), div(dispersionForm(), level)),
  );
  return max(sub(sub(level, dispersionCost), splat(1)), splat(0));
}

/** Group g's gain for a unit of cost, as its bias and the masks let stream k see it. */
// @inline
function offerOf(b: Int, g: Int, k: Int): Lanes {
  const entry = (b * field(Field.Groups) + g) * field(Field.Users) + k;
  const favour = mul(
    splat(readDouble(field(Field.GroupBiases) + 8 * g)),
    read(field(Field.Allowed) + entry * REAL),
  );
  return mul(favour, read(field(Field.PricedGains) + entry * COMPLEX));
}

/**
 * Sends each served stream along its response, from its cheapest group, at the power where its marginal rate meets its cost.
 * With `interfering`, it must overcome the interference last received.
 */
export function waterFill(point: Int, interfering: boolean): void {
  const K = field(Field.Users);
  const R = field(Field.Receivers);
  const G = field(Field.Groups);
  const bytes = field(Field.GroupWidth) * COMPLEX;
  for (let b = firstBlock(); b < endBlock(); b++) {
    for (let k = 0; k < K; k++) {
      const gains = field(Field.PricedGains) + (b * G * K + k) * COMPLEX;
      let bestOffer = splat(0);
      let gain = splat(0);
      for (let g = 0; g < G; g++) {
        const offer = offerOf(b, g, k);
        gain = ifAbove(offer, bestOffer, read(gains + g * K * COMPLEX), gain);
        bestOffer = max(bestOffer, offer);
      }
      let disturbance = add(splat(1), interfering ? read(field(Field.Powers) + ownLeakAt(b, k)) : splat(0));
      const powers = field(Field.Powers) + (b * R + k) * K * REAL;
      for (let j = 0; interfering && j < K; j++)
        if (j !== k) disturbance = add(disturbance, read(powers + j * REAL));
      const stream = (b * K + k) * REAL;
      const wanted = max(bestSinr(k, div(gain, disturbance)), read(field(Field.LeastSinr) + stream));
      const sinr = mul(read(field(Field.Served) + stream), wanted);
      const cost = div(mul(sinr, disturbance), max(gain, splat(TINY)));
      for (let g = 0; g < G; g++) {
        const at = gains + g * K * COMPLEX;
        const share = ifAbove(bestOffer, offerOf(b, g, k), splat(SEED), splat(1));
        const scale = div(mul(share, sqrt(mul(cost, read(at)))), max(readIm(at), splat(TINY)));
        const response = field(Field.Responses) + ((factorOf(b, k) * R + k) * G + g) * bytes;
        const beam = point + ((b * K + k) * G + g) * bytes;
        scaleEntries(beam, scale, response, bytes);
      }
    }
  }
}
