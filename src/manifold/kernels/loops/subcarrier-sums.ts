import {
  add,
  COMPLEX,
  div,
  type Int,
  lane,
  LANES,
  type Lanes,
  mul,
  read,
  readIm,
  REAL,
  splat,
  sub,
  writeDouble,
} from './lanes.js';
import { endBlock, firstBlock } from './parts.js';
import { dispersionForm, Field, field, ownLeakAt } from './table.js';

// @inline
function spread(address: Int, stride: Int, value: Lanes): void {
  for (let i = 0; i < LANES; i++) writeDouble(address + i * stride, lane(value, i));
}

/**
 * Writes what each subcarrier of the point last received adds to the sums that tie subcarriers together. Its row of
 * doubles holds each user's ln(1+γ), each user's V(γ), each station's power, and its cost at the constraints' prices.
 */
export function sumSubcarriers(table: Int, point: Int): void {
  const K = field(Field.Users);
  const Q = field(Field.Stations);
  const N = field(Field.Antennas);
  const paths = field(Field.Receivers) * K;
  const stride = 8 * (2 * K + Q + 1);
  for (let b = firstBlock(); b < endBlock(); b++) {
    const row = table + b * LANES * stride;
    for (let k = 0; k < K; k++) {
      const sinr = read(field(Field.Sinr) + (b * K + k) * COMPLEX);
      const share = div(sinr, add(sinr, splat(1)));
      for (let i = 0; i < LANES; i++) writeDouble(row + i * stride + 8 * k, Math.log1p(lane(sinr, i)));
      spread(row + 8 * (K + k), stride, mul(share, sub(splat(2), mul(dispersionForm(), share))));
    }
    let cost = splat(0);
    for (let q = 0; q < Q; q++) {
      let sent = splat(0);
      for (let t = q * N; t < (q + 1) * N; t++) {
        let power = splat(0);
        for (let k = 0; k < K; k++) {
          const at = point + ((b * K + k) * Q * N + t) * COMPLEX;
          power = add(power, add(mul(read(at), read(at)), mul(readIm(at), readIm(at))));
        }
        sent = add(sent, power);
        cost = add(cost, mul(power, read(field(Field.AntennaPrices) + (b * Q * N + t) * REAL)));
      }
      spread(row + 8 * (2 * K + q), stride, sent);
    }
    for (let at = b * paths * REAL; at < (b + 1) * paths * REAL; at += REAL) {
      cost = add(cost, mul(read(field(Field.Powers) + at), read(field(Field.PowerPrices) + at)));
    }
    for (let at = ownLeakAt(b, 0); at < ownLeakAt(b, K); at += REAL) {
      cost = add(cost, mul(read(field(Field.Powers) + at), read(field(Field.PowerPrices) + at)));
    }
    spread(row + 8 * (2 * K + Q), stride, cost);
  }
}
