import { addProduct, address, sumLanes } from './memory';

export function dot(n: i32, x: i32, y: i32): f64 {
  let p = address(x);
  let q = address(y);
  let even = f64x2.splat(0);
  let odd = even;
  for (; n >= 4; n -= 4, p += 32, q += 32) {
    even = addProduct(even, v128.load(p), v128.load(q));
    odd = addProduct(odd, v128.load(p, 16), v128.load(q, 16));
  }
  let sum = sumLanes(f64x2.add(even, odd));
  for (; n > 0; n--, p += 8, q += 8) sum += load<f64>(p) * load<f64>(q);
  return sum;
}

export function axpy(n: i32, alpha: f64, x: i32, y: i32): void {
  let p = address(x);
  let q = address(y);
  const factor = f64x2.splat(alpha);
  for (; n >= 4; n -= 4, p += 32, q += 32) {
    v128.store(q, addProduct(v128.load(q), factor, v128.load(p)));
    v128.store(q, addProduct(v128.load(q, 16), factor, v128.load(p, 16)), 16);
  }
  for (; n > 0; n--, p += 8, q += 8) store<f64>(q, load<f64>(q) + alpha * load<f64>(p));
}

export function scale(n: i32, alpha: f64, x: i32, y: i32): void {
  let p = address(x);
  let q = address(y);
  const factor = f64x2.splat(alpha);
  for (; n >= 2; n -= 2, p += 16, q += 16) v128.store(q, f64x2.mul(factor, v128.load(p)));
  if (n > 0) store<f64>(q, alpha * load<f64>(p));
}

export function rotate(n: i32, cos: f64, sin: f64, x: i32, y: i32): void {
  let p = address(x);
  let q = address(y);
  const c = f64x2.splat(cos);
  const s = f64x2.splat(sin);
  for (; n >= 2; n -= 2, p += 16, q += 16) {
    const u = v128.load(p);
    const v = v128.load(q);
    v128.store(p, f64x2.sub(f64x2.mul(c, u), f64x2.mul(s, v)));
    v128.store(q, addProduct(f64x2.mul(s, u), c, v));
  }
  if (n == 0) return;
  const u = load<f64>(p);
  const v = load<f64>(q);
  store<f64>(p, cos * u - sin * v);
  store<f64>(q, sin * u + cos * v);
}
