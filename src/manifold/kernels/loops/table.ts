import { type Int, type Lanes, readInt, splat } from './lanes.js';

/** The table's address: in the first page of memory, past a module's own constants. */
export const TABLE: Int = 32768;

/** The barrier takes every SINR as this much higher, so that it stays finite. */
export const LEAST_SINR = 1e-30;

/**
 * The sizes and addresses that the kernels read. Shapes count entries, and B is the number of blocks.
 * The T = Q·N antennas fall into G groups whose amplitudes add: one a station, or one in all if coherent.
 * The R receivers are the K users and then the probes.
 */
export enum Field {
  Blocks,
  Stations,
  Antennas,
  Groups,
  GroupWidth,
  Users,
  Receivers,
  Elements,
  /** S, the preconditioners of a block: 1, or one for each user. */
  Factors,
  /** c in the dispersion V = s·(2 − c·s), where s = γ/(1+γ): 0 for Gaussian codebooks, else 1. */
  DispersionForm,
  /** A point is w, complex [B, K, T]; then at these offsets, each station's slack, and the surface's settings. */
  SlackOffset,
  SettingOffset,
  PointBytes,
  /** F, complex [B, M, T]. */
  Feed,
  /** conj h, complex [B, R, M]. */
  Reflect,
  /** conj g, complex [B, R, T]. */
  Direct,
  /** φ, complex [M]. */
  Coefficients,
  /** Those from which the effective channels were last found. */
  CascadedCoefficients,
  /** The effective channels a, complex [B, R, T]. */
  Effective,
  /** y = a·w, complex [B, G, R, K]. */
  Signals,
  /** Σ|y|², real [B, R, K]. */
  Powers,
  /** γ, and 1/(signal + interference + noise), as the two parts of complex [B, K]. */
  Sinr,
  /** d in γ = signal/(1 + d·interference), which is 1 in the exact model; real [B, K]. */
  InterferenceWeights,
  /** ω in the barrier −Σ ω·ln(γ/(1+γ)), real [B, K]. */
  BarrierWeights,
  /** Σ ln(1+γ) and Σ V(γ), two doubles for each user. */
  UserSums,
  /** ν and τ, two doubles for each user: the Lagrangian changes by −ν·(d ln(1+γ) − τ·dV). */
  UserPrices,
  /** What the constraints add to the Lagrangian's slope in each received power, real [B, R, K]. */
  PowerPrices,
  /** The whole of that slope, real [B, R, K]. */
  PowerSlopes,
  /** The Lagrangian changes by Re Σ slope·dφ; complex [M], to be summed over the lanes. */
  CoefficientSlopes,
  /** The price of each station's power, one double each. */
  StationPrices,
  /** What the constraints add to it for each antenna, real [B, T]. */
  AntennaPrices,
  /** 1 for the antennas that a preconditioner may use, and the inverse of their whole price; real [B, S, T]. */
  OpenAntennas,
  InversePrices,
  /** The preconditioner's vectors u and t, each complex [B, S, R, T], and their weights, complex [B, S, G, R]. */
  Updates,
  Responses,
  UpdateWeights,
  /** conj a when they were found, complex [B, R, T]. */
  Conjugates,
  /** β, and the part of it that the beams cannot dodge, as the parts of complex [B, S, G, R]. */
  LeakPrices,
  /** What constraints near their bounds add to β, real [B, R]. */
  ExtraLeakPrices,
  /** The received power that a unit of cost buys each stream, and aⱼ·tⱼ, as the parts of complex [B, G, K]. */
  PricedGains,
  /** The mean power that the surface scatters to each receiver from each station's antenna, doubles [R, Q]. */
  Couplings,
  /** 1 for the users that a proposal serves, real [B, K], and for the streams that masks allow, real [B, G, K]. */
  Served,
  Allowed,
  /** The floor on each SINR, real [B, K]. */
  LeastSinr,
  /** How much a proposal favours each group, one double each. */
  GroupBiases,
  /** Room for one block: complex [R, max(M, K)], and complex [R, T]. */
  Scratch,
  RowScratch,
}

export function field(name: Field): Int {
  return readInt(TABLE + 4 * name);
}

// @inline
export function dispersionForm(): Lanes {
  return splat(field(Field.DispersionForm));
}

/** The index in [B, S] of user j's preconditioner on block b. */
// @inline
export function factorOf(b: Int, j: Int): Int {
  const count = field(Field.Factors);
  return count > 1 ? b * count + j : b;
}
