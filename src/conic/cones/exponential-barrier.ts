// The barrier F(x, y, z) = −log ψ − log y − log z of the exponential cone, where ψ = y·log(z/y) − x.

export type Triple = readonly [number, number, number];

/** The point with −∇F(e) = e. */
export const CENTRE: Triple = [-0.8278383990656786, 0.8051020015847954, 1.290927709856958];

export function inner(a: Triple, b: Triple): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

export function cross(a: Triple, b: Triple): Triple {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

export function times(weight: number, a: Triple): Triple {
  return [weight * a[0], weight * a[1], weight * a[2]];
}

/** a + weight·b */
export function add(a: Triple, weight: number, b: Triple): Triple {
  return [a[0] + weight * b[0], a[1] + weight * b[1], a[2] + weight * b[2]];
}

export function isPrimalInterior(s: Triple): boolean {
  return s[1] > 0 && s[2] > 0 && s[1] * Math.log(s[2] / s[1]) > s[0];
}

export function isDualInterior(z: Triple): boolean {
  return z[0] < 0 && z[2] > 0 && dualMargin(z) > 0;
}

function dualMargin(z: Triple): number {
  return 1 - z[1] / z[0] + Math.log(-z[2] / z[0]);
}

/** The s with −∇F(s) = z. With t = −1/(z₀·s₁), that is t + log(1 + t) = the dual margin. */
export function shadowOf(z: Triple): Triple {
  const margin = dualMargin(z);
  // Newton's method rises to the root of a concave function from below.
  let t = Math.max(margin / 2, margin - Math.log1p(margin));
  for (let step = Infinity; step > 1e-9 * t; t += step)
    step = ((margin - t - Math.log1p(t)) * (1 + t)) / (2 + t);
  const y = -1 / (z[0] * t);
  const last = (1 + 1 / t) / z[2];
  return [y * Math.log(last / y) + 1 / z[0], y, last];
}

/**
 * The barrier at one point s, with a factor B of its Hessian BᵀB. B maps s to (1, 0, √2), and in its frame
 * nothing is large, however near s is to the boundary.
 */
export class BarrierFrame {
  static readonly POINT: Triple = [1, 0, Math.SQRT2];
  private readonly y: number;
  private readonly z: number;
  private readonly psi: number;
  private readonly slope: Triple;
  private readonly bend: number;

  constructor(s: Triple) {
    this.y = s[1];
    this.z = s[2];
    const log = Math.log(this.z / this.y);
    this.psi = this.y * log - s[0];
    this.slope = [-1, log - 1, this.y / this.z];
    this.bend = Math.sqrt(this.y / this.psi + 0.5);
  }

  /** B·u */
  fromPrimal(u: Triple): Triple {
    const p = u[1] / this.y;
    const q = u[2] / this.z;
    return [inner(this.slope, u) / this.psi, this.bend * (p - q), Math.SQRT1_2 * (p + q)];
  }

  /** B⁻ᵀ·u */
  fromDual(u: Triple): Triple {
    const p = this.y * (u[1] + u[0] * this.slope[1]);
    const q = this.z * (u[2] + u[0] * this.slope[2]);
    return [-u[0] * this.psi, (p - q) / (2 * this.bend), Math.SQRT1_2 * (p + q)];
  }

  /** B⁻¹·u */
  toPrimal(u: Triple): Triple {
    const dy = this.y * (Math.SQRT1_2 * u[2] + u[1] / (2 * this.bend));
    const dz = this.z * (Math.SQRT1_2 * u[2] - u[1] / (2 * this.bend));
    return [this.slope[1] * dy + this.slope[2] * dz - this.psi * u[0], dy, dz];
  }

  /** Bᵀ·u */
  toDual(u: Triple): Triple {
    const mean = Math.SQRT1_2 * u[2];
    const spread = this.bend * u[1];
    return add([0, (mean + spread) / this.y, (mean - spread) / this.z], u[0] / this.psi, this.slope);
  }

  /** −½·∇³F[a, b, ·], with the arguments and the result in the frame. */
  secondOrderTerm(a: Triple, b: Triple): Triple {
    // In the relative steps p = dy/y and q = dz/z, ∇²ψ[a, b] = −y·(pa − qa)·(pb − qb).
    const ratio = this.y / this.psi;
    const gapA = a[1] / this.bend;
    const gapB = b[1] / this.bend;
    const pa = Math.SQRT1_2 * a[2] + gapA / 2;
    const pb = Math.SQRT1_2 * b[2] + gapB / 2;
    const qa = pa - gapA;
    const qb = pb - gapB;
    const mixed = a[0] * gapB + b[0] * gapA;
    const p = (ratio / 2) * (pa * pb - qa * qb + mixed) + pa * pb;
    const q = (ratio / 2) * (2 * qa * qb - pa * qb - qa * pb - mixed) + qa * qb;
    return [(ratio / 2) * gapA * gapB + a[0] * b[0], (p - q) / (2 * this.bend), Math.SQRT1_2 * (p + q)];
  }
}
