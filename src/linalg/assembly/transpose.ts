import { address } from './memory';

/** Square tiles of this many entries a side keep both the rows and the columns in the cache. */
const TILE = 16;

export function transpose(m: i32, n: i32, a: i32, aRowStep: i32, b: i32, bRowStep: i32): void {
  for (let first = 0; first < m; first += TILE) {
    const rows = min(TILE, m - first);
    for (let j = 0; j < n; j++) {
      let from = address(a + first * aRowStep + j);
      let to = address(b + j * bRowStep + first);
      for (let i = 0; i < rows; i++, from += address(aRowStep), to += 8) store<f64>(to, load<f64>(from));
    }
  }
}

export function symmetrize(n: i32, a: i32, upper: f64, lower: f64): void {
  for (let first = 0; first < n; first += TILE) {
    for (let j = first; j < n; j++) {
      let above = address(a + first * n + j);
      let below = address(a + j * n + first);
      for (let i = min(TILE, j + 1 - first); i > 0; i--, above += address(n), below += 8) {
        const value = upper * load<f64>(above) + (lower == 0 ? 0 : lower * load<f64>(below));
        store<f64>(above, value);
        store<f64>(below, value);
      }
    }
  }
}
