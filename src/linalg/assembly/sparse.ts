import { address } from './memory';
import { axpy, dot } from './vector';

const SHORTEST_RUN = 8;

function integer(offset: i32): i32 {
  return load<i32>((<usize>offset) << 2);
}

/** How many of the ascending indices from `p` on are consecutive; it may fall short of the whole run. */
function runLength(indices: i32, p: i32, end: i32): i32 {
  const shift = integer(indices + p) - p;
  if (p + SHORTEST_RUN > end || integer(indices + p + SHORTEST_RUN - 1) != shift + p + SHORTEST_RUN - 1)
    return 1;
  let last = end - 1;
  for (let back = 1; integer(indices + last) != shift + last; back *= 2) {
    last = max(last - back, p + SHORTEST_RUN - 1);
  }
  return last + 1 - p;
}

export function sparseTimes(rows: i32, starts: i32, indices: i32, values: i32, x: i32, y: i32): void {
  for (let i = 0; i < rows; i++) {
    const end = integer(starts + i + 1);
    let sum: f64 = 0;
    for (let p = integer(starts + i); p < end;) {
      const run = inline.always(runLength(indices, p, end));
      const from = x + integer(indices + p);
      sum += run > 1 ? dot(run, values + p, from) : load<f64>(address(values + p)) * load<f64>(address(from));
      p += run;
    }
    store<f64>(address(y + i), sum);
  }
}

export function addSparseRows(rows: i32, starts: i32, indices: i32, values: i32, x: i32, y: i32): void {
  for (let i = 0; i < rows; i++) {
    const weight = load<f64>(address(x + i));
    if (weight == 0) continue;
    const end = integer(starts + i + 1);
    for (let p = integer(starts + i); p < end;) {
      const run = inline.always(runLength(indices, p, end));
      const to = y + integer(indices + p);
      if (run > 1) axpy(run, weight, values + p, to);
      else store<f64>(address(to), load<f64>(address(to)) + weight * load<f64>(address(values + p)));
      p += run;
    }
  }
}

export function scatter(n: i32, alpha: f64, x: i32, indices: i32, y: i32): void {
  for (let p = 0; p < n; p++) {
    const to = address(y + integer(indices + p));
    store<f64>(to, load<f64>(to) + alpha * load<f64>(address(x + p)));
  }
}

export function sampleProduct(count: i32, rows: i32, columns: i32, depth: i32, a: i32, b: i32, y: i32): void {
  for (let p = 0; p < count; p++) {
    const entry = inline.always(dot(depth, a + integer(rows + p) * depth, b + integer(columns + p) * depth));
    store<f64>(address(y + p), entry);
  }
}

export function addEntryProducts(
  count: i32,
  entries: i32,
  values: i32,
  alpha: f64,
  x: i32,
  y: i32,
  out: i32,
): void {
  const first = address(x);
  const second = address(y);
  const end = address(values + count);
  for (let p = (<usize>entries) << 2, q = address(values); q < end; p += 12, q += 8) {
    const row = address(load<i32>(p));
    const column = address(load<i32>(p, 4));
    const product =
      load<f64>(first + row) * load<f64>(second + column) +
      load<f64>(second + row) * load<f64>(first + column);
    const to = address(out + load<i32>(p, 8));
    store<f64>(to, load<f64>(to) + alpha * load<f64>(q) * product);
  }
}
