import { addProduct, address } from './memory';

// Both operands are copied into panels four wide, so that one 4×4 register tile serves every layout.
const DEPTH = 128;
const WIDTH = 56;
const PANELS_B = memory.data(DEPTH * WIDTH * 8, 64);
const PANEL_A = memory.data(DEPTH * 4 * 8, 64);
const EDGE = memory.data(16 * 8, 64);

const ACCUMULATE = 1;
const UPPER = 2;

/** Copies `lanes` ≤ 4 lines of `depth` entries. Lanes past the last repeat the first, and are never stored. */
function pack(to: usize, from: usize, lanes: i32, laneStep: usize, depth: i32, depthStep: usize): void {
  const end = to + ((<usize>depth) << 5);
  if (lanes >= 4 && laneStep == 8) {
    for (; to < end; to += 32, from += depthStep) {
      v128.store(to, v128.load(from));
      v128.store(to, v128.load(from, 16), 16);
    }
    return;
  }
  const second = lanes > 1 ? laneStep : 0;
  const third = lanes > 2 ? laneStep * 2 : 0;
  const fourth = lanes > 3 ? laneStep * 3 : 0;
  for (; to < end; to += 32, from += depthStep) {
    store<f64>(to, load<f64>(from));
    store<f64>(to, load<f64>(from + second), 8);
    store<f64>(to, load<f64>(from + third), 16);
    store<f64>(to, load<f64>(from + fourth), 24);
  }
}

function storeRow(to: usize, left: v128, right: v128, alpha: v128, add: bool): void {
  const zero = f64x2.splat(0);
  v128.store(to, addProduct(add ? v128.load(to) : zero, left, alpha));
  v128.store(to, addProduct(add ? v128.load(to, 16) : zero, right, alpha), 16);
}

function tile(b: usize, depth: i32, alpha: f64, c: usize, rowStep: usize, add: bool): void {
  let c00 = f64x2.splat(0);
  let c01 = c00;
  let c10 = c00;
  let c11 = c00;
  let c20 = c00;
  let c21 = c00;
  let c30 = c00;
  let c31 = c00;
  let a = PANEL_A;
  const end = a + ((<usize>depth) << 5);
  do {
    const left = v128.load(b);
    const right = v128.load(b, 16);
    let entry = v128.load64_splat(a);
    c00 = addProduct(c00, entry, left);
    c01 = addProduct(c01, entry, right);
    entry = v128.load64_splat(a, 8);
    c10 = addProduct(c10, entry, left);
    c11 = addProduct(c11, entry, right);
    entry = v128.load64_splat(a, 16);
    c20 = addProduct(c20, entry, left);
    c21 = addProduct(c21, entry, right);
    entry = v128.load64_splat(a, 24);
    c30 = addProduct(c30, entry, left);
    c31 = addProduct(c31, entry, right);
    a += 32;
    b += 32;
  } while (a < end);
  const factor = f64x2.splat(alpha);
  inline.always(storeRow(c, c00, c01, factor, add));
  inline.always(storeRow(c + rowStep, c10, c11, factor, add));
  inline.always(storeRow(c + 2 * rowStep, c20, c21, factor, add));
  inline.always(storeRow(c + 3 * rowStep, c30, c31, factor, add));
}

function storeEdge(c: usize, rowStep: usize, rows: i32, columns: i32, add: bool): void {
  for (let i = 0; i < rows; i++, c += rowStep) {
    for (let j = 0; j < columns; j++) {
      const to = c + address(j);
      store<f64>(to, (add ? load<f64>(to) : 0) + load<f64>(EDGE + address(4 * i + j)));
    }
  }
}

// prettier-ignore
export function gemm(
  m: i32, n: i32, k: i32, alpha: f64,
  a: i32, aRowStep: i32, aColumnStep: i32,
  b: i32, bRowStep: i32, bColumnStep: i32,
  c: i32, cRowStep: i32, flags: i32,
): void {
  const upper = (flags & UPPER) != 0;
  for (let p = 0; p < k; p += DEPTH) {
    const depth = min(DEPTH, k - p);
    const add = p > 0 || (flags & ACCUMULATE) != 0;
    for (let first = 0; first < n; first += WIDTH) {
      const end = min(n, first + WIDTH);
      for (let j = first; j < end; j += 4) {
        const from = address(b + p * bRowStep + j * bColumnStep);
        pack(PANELS_B + address((j - first) * depth), from, end - j, address(bColumnStep), depth, address(bRowStep));
      }
      const rows = upper ? min(m, end) : m;
      for (let i = 0; i < rows; i += 4) {
        const from = address(a + i * aRowStep + p * aColumnStep);
        pack(PANEL_A, from, m - i, address(aRowStep), depth, address(aColumnStep));
        for (let j = upper ? max(first, i) : first; j < end; j += 4) {
          const panel = PANELS_B + address((j - first) * depth);
          const to = address(c + i * cRowStep + j);
          if (i + 4 <= m && j + 4 <= n) {
            tile(panel, depth, alpha, to, address(cRowStep), add);
          } else {
            tile(panel, depth, alpha, EDGE, 32, false);
            storeEdge(to, address(cRowStep), min(4, m - i), min(4, n - j), add);
          }
        }
      }
    }
  }
}
