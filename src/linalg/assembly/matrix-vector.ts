import { addProduct, address, sumLanes } from './memory';
import { axpy, dot } from './vector';

function at(offset: i32): f64 {
  return load<f64>(address(offset));
}

// prettier-ignore
export function addRows(m: i32, n: i32, alpha: f64, a: i32, rowStep: i32, x: i32, xStep: i32, y: i32): void {
  const step = address(rowStep);
  const pairsEnd = address(y + (n & ~1));
  for (; m >= 4; m -= 4, a += 4 * rowStep, x += 4 * xStep) {
    const x0 = f64x2.splat(alpha * at(x));
    const x1 = f64x2.splat(alpha * at(x + xStep));
    const x2 = f64x2.splat(alpha * at(x + 2 * xStep));
    const x3 = f64x2.splat(alpha * at(x + 3 * xStep));
    let p = address(a);
    let q = address(y);
    for (; q < pairsEnd; p += 16, q += 16) {
      const near = addProduct(f64x2.mul(x0, v128.load(p)), x1, v128.load(p + step));
      const far = addProduct(f64x2.mul(x2, v128.load(p + 2 * step)), x3, v128.load(p + 3 * step));
      v128.store(q, f64x2.add(v128.load(q), f64x2.add(near, far)));
    }
    for (let i = 0; i < 4 * (n & 1); i++) {
      store<f64>(q, load<f64>(q) + alpha * at(x + i * xStep) * load<f64>(p + step * i));
    }
  }
  for (; m > 0; m--, a += rowStep, x += xStep) axpy(n, alpha * at(x), a, y);
}

export function solveUpper(n: i32, u: i32, rowStep: i32, transposed: i32, x: i32): void {
  if (transposed) {
    for (let i = 0, diagonal = u; i < n; i++, diagonal += rowStep + 1) {
      const value = at(x + i) / at(diagonal);
      store<f64>(address(x + i), value);
      inline.always(axpy(n - i - 1, -value, diagonal + 1, x + i + 1));
    }
    return;
  }
  for (let i = n - 1; i >= 0; i--) {
    const diagonal = u + i * rowStep + i;
    const known = inline.always(dot(n - i - 1, diagonal + 1, x + i + 1));
    store<f64>(address(x + i), (at(x + i) - known) / at(diagonal));
  }
}

export function symv(n: i32, alpha: f64, a: i32, rowStep: i32, mirror: f64, x: i32, y: i32): void {
  for (let i = 0; i < n; i++) {
    const own = at(x + i);
    const mirrored = f64x2.splat(alpha * mirror * own);
    let p = address(a + i * rowStep + i + 1);
    let u = address(x + i + 1);
    let v = address(y + i + 1);
    let left = n - i - 1;
    let even = f64x2.splat(0);
    let odd = even;
    for (; left >= 4; left -= 4, p += 32, u += 32, v += 32) {
      const first = v128.load(p);
      const second = v128.load(p, 16);
      even = addProduct(even, first, v128.load(u));
      odd = addProduct(odd, second, v128.load(u, 16));
      v128.store(v, addProduct(v128.load(v), mirrored, first));
      v128.store(v, addProduct(v128.load(v, 16), mirrored, second), 16);
    }
    let sum = sumLanes(f64x2.add(even, odd)) + (mirror > 0 ? own * at(a + i * rowStep + i) : 0);
    for (; left > 0; left--, p += 8, u += 8, v += 8) {
      sum += load<f64>(p) * load<f64>(u);
      store<f64>(v, load<f64>(v) + alpha * mirror * own * load<f64>(p));
    }
    store<f64>(address(y + i), at(y + i) + alpha * sum);
  }
}

// prettier-ignore
export function rank2(
  m: i32, n: i32, a: i32, rowStep: i32, upper: i32,
  alpha: f64, x: i32, y: i32,
  beta: f64, u: i32, v: i32,
): void {
  for (let i = 0; i < m; i++) {
    const first = upper ? i : 0;
    const ofY = alpha * at(x + i);
    const ofV = beta * at(u + i);
    const pairOfY = f64x2.splat(ofY);
    const pairOfV = f64x2.splat(ofV);
    let p = address(a + i * rowStep + first);
    let q = address(y + first);
    let r = address(v + first);
    let left = n - first;
    for (; left >= 2; left -= 2, p += 16, q += 16, r += 16) {
      v128.store(p, addProduct(addProduct(v128.load(p), pairOfY, v128.load(q)), pairOfV, v128.load(r)));
    }
    if (left > 0) store<f64>(p, load<f64>(p) + ofY * load<f64>(q) + ofV * load<f64>(r));
  }
}
