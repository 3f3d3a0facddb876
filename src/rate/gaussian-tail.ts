import { readNumber } from '../input/fields.js';

const SQRT_TWO_PI = Math.sqrt(2 * Math.PI);
/** Below this x the series is used, and above it the continued fraction: each is accurate on its side. */
const SERIES_END = 1;

/** The normal density. Splitting x keeps the rounding of x² out of the exponent. */
function density(x: number): number {
  const head = Math.round(x * 64) / 64;
  return (Math.exp((-head * head) / 2) * Math.exp((-(x - head) * (x + head)) / 2)) / SQRT_TWO_PI;
}

/** ½ − Q(x) = density(x)·Σ x^(2n+1)/(2n+1)!! */
function centralMass(x: number): number {
  let series = 1;
  for (let odd = 41; odd > 1; odd -= 2) series = 1 + (series * x * x) / odd;
  return density(x) * x * series;
}

/** Q(x)/density(x) = 1/(x + 1/(x + 2/(x + …))), whose error after n terms is about exp(−2x√n). */
function millsRatio(x: number): number {
  let tail = 0;
  for (let n = Math.ceil((20 / x) ** 2) + 16; n > 0; n--) tail = n / (x + tail);
  return 1 / (x + tail);
}

/** The Gaussian tail Q(x): the chance that a standard normal variable exceeds `x`. */
export function qFunction(x: number): number {
  readNumber(x, 'x', { wanted: 'a number', accepts: (value) => !Number.isNaN(value) });
  if (x <= -SERIES_END) return 1 - qFunction(-x);
  if (x < SERIES_END) return 0.5 - centralMass(x);
  return x > 40 ? 0 : density(x) * millsRatio(x);
}

/** ln Q(x), which stays exact where Q(x) would underflow or round to 1. */
export function logQFunction(x: number): number {
  if (x < 0) return Math.log1p(-qFunction(-x));
  return x < SERIES_END ? Math.log(qFunction(x)) : Math.log(millsRatio(x) / SQRT_TWO_PI) - (x * x) / 2;
}

/** The x at which Q(x) equals `probability`, from 0 to 1. It is infinite at both ends. */
export function qInverse(probability: number): number {
  readNumber(probability, 'probability', { wanted: 'from 0 to 1', accepts: (p) => p >= 0 && p <= 1 });
  if (probability > 0.5) return -qInverse(1 - probability);
  if (probability === 0) return Infinity;
  if (probability > 0.15) return newtonRoot(0, (x) => (0.5 - probability - centralMass(x)) / density(x));
  // ln Q is concave and does not underflow, so Newton's method on it descends straight to the root.
  const target = Math.log(probability);
  return newtonRoot(Math.sqrt(-2 * target), (x) => {
    const ratio = millsRatio(x);
    return ratio * (Math.log(ratio / SQRT_TWO_PI) - (x * x) / 2 - target);
  });
}

function newtonRoot(start: number, stepAt: (x: number) => number): number {
  let x = start;
  for (;;) {
    const step = stepAt(x);
    x += step;
    // Convergence is quadratic: after a step this small, the error is below rounding.
    if (Math.abs(step) <= 1e-9 * x) return x;
  }
}
