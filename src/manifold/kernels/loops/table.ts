import { COMPLEX, type Int, type Lanes, readInt, REAL, splat } from './lanes.js';

/** The table's address: in the first page of memory, past a module's own constants. */
export const TABLE: Int = 32768;

/** The barrier takes every SINR as this much higher, so that it stays finite. */
export const LEAST_SINR = 1e-30;

/** It stands for 0 under a division or a root. */
export const TINY = 1e-280;

export enum ErrorModel {
  None,
  Gaussian,
  Bounded,
}

/**
 * The sizes and addresses that the kernels read. Shapes count entries, and B is the number of blocks.
 * The T = Q·N antennas fall into G groups whose amplitudes add: one a station, or one in all if coherent.
 * The R receivers are the K users and then the probes.
 */
export enum Field {
  Blocks,
  /** They are cut into 2 to this power parts. */
  PartBits,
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
  /** Room for some subcarriers of one link as the caller has them, and for sums of energy: doubles [Q + 1, M]. */
  Staging,
  Energies,
  /** Whether the products with F are in single precision, and the bytes of a row of M such entries, with padding. */
  UsesSingles,
  SingleRowBytes,
  /** Such rows: of F, [L, T]; of conj h, [L, R]; of φ, [E]; and for each thread three more, and then T entries. */
  SingleFeed,
  SingleReflect,
  SingleCoefficients,
  SingleScratch,
  /** E, the coefficients of an element: 1, or one for each side. */
  Sides,
  /** Each receiver's side, one integer each. */
  ReceiverSides,
  /** C, the blocks of coefficients: B if `IsWideband`, and else 1, with the same value in every lane. */
  CoefficientBlocks,
  IsWideband,
  /** P, the variables of an element that move. */
  MovingRuns,
  /** exp(jx) for those variables, complex [P, M]. On an ideal surface these are the coefficients and the tangents too. */
  Phasors,
  /** φ, complex [C, E, M]. */
  Coefficients,
  /** Those from which the effective channels were last found. */
  CascadedCoefficients,
  /** τ = −j·dφ/dx, complex [P, C, E, M]. */
  Tangents,
  /** The rows that coefficients are mixed from, complex [rows, C]. */
  StateTable,
  /** The effective channels a, complex [B, R, T]. */
  Effective,
  /** y = a·w, complex [B, G, R, K]. */
  Signals,
  /** Σ|y|², real [B, R, K], as the users can count on it. Then what each one's own stream leaks to it, real [B, K]. */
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
  /** What the constraints add to the Lagrangian's slope in each of those powers. */
  PowerPrices,
  /** The whole of that slope. */
  PowerSlopes,
  /** The Lagrangian changes by Re Σ slope·dφ; complex [C, E, M], to be summed over the lanes. */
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
  /** The mean ‖g‖² of a subcarrier, doubles [R, Q]. */
  DirectGains,
  /** 1 for the users that a proposal serves, real [B, K], and for the streams that masks allow, real [B, G, K]. */
  Served,
  Allowed,
  /** The floor on each SINR, real [B, K]. */
  LeastSinr,
  /** How much a proposal favours each group, one double each. */
  GroupBiases,
  /** Room for one block: complex [R, max(M, K)], and complex [R, T]. Each thread's is `ScratchBytes` past the last. */
  Scratch,
  RowScratch,
  ScratchBytes,
  ErrorModel,
  /** The sizes of the errors in g and in h, two doubles for each user, for beams in units of the largest budget. */
  ErrorSizes,
  /** Each station's budget over the largest, one double each. */
  RelativeBudgets,
  /** The sides toward which ‖u‖ is measured: E, or 0 if h is exact. */
  ErrorSides,
  /** Whether |φ| can differ from 1. */
  GainsVary,
  /** ‖w‖² and its slope, as the parts of complex [B, K, Q]; and likewise ‖u‖², [B, E, K, G]. */
  SentPowers,
  ReflectedPowers,
  /** Γ, complex [B, E, G, T/G, T/G], or the address 0 where it costs more than it saves; and a double that is 0 if it is stale. */
  Grams,
  GramsAreCurrent,
  /** z = Γ·w, complex [B, E, K, T]. */
  Images,
  /** What the error adds to the price of each station's power, real [B, Q]. */
  ErrorPrices,
  /** For a bounded error: η, one double; each worst-case power's slopes in |y|² and in the doubt, complex [B, G, K, K]. */
  Smoothing,
  PathSlopes,
  /** And the factor by which its kinks raise β, real [B, G, K]. */
  LeakFactors,
  ErrorScratch,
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

// @inline
export function sideOf(receiver: Int): Int {
  return readInt(field(Field.ReceiverSides) + 4 * receiver);
}

/** The offset in `Coefficients` of block b's first one toward a side. */
// @inline
export function coefficientsAt(b: Int, side: Int): Int {
  return (b * field(Field.IsWideband) * field(Field.Sides) + side) * field(Field.Elements) * COMPLEX;
}

// @inline
export function coefficientBytes(): Int {
  return field(Field.CoefficientBlocks) * field(Field.Sides) * field(Field.Elements) * COMPLEX;
}

/** The offset in `Powers` of what user k's own stream leaks to it on block b. */
// @inline
export function ownLeakAt(b: Int, k: Int): Int {
  return ((field(Field.Blocks) * field(Field.Receivers) + b) * field(Field.Users) + k) * REAL;
}
