import type { Heap } from '../../linalg/heap.js';
import { compiledConstraints } from '../../problem/constraints/compile.js';
import { uncertaintyOf } from '../../problem/errors/index.js';
import { sideOf } from '../../problem/received-power.js';
import type { SurfaceForm } from '../../problem/surfaces/form.js';
import type { Problem } from '../../problem/types.js';
import { type Loops, overAllParts, partBitsOf } from './parts.js';
import type { KernelSpace } from './pool.js';
import { ErrorModel, Field, TABLE } from './loops/table.js';

/** Past this many complex entries, all streams share one preconditioner whatever their masks. */
const MAX_FACTOR_ENTRIES = 2 ** 22;
/** About how many sets of beams a search measures at each setting of the surface. */
const GRAM_USES = 1.5;

/** In doubles. */
const CACHE_LINE = 8;

/** Channels are copied in about this many entries at a time. */
const STAGED_ENTRIES = 2 ** 12;
const SINGLES = { leastElements: 8, mostDoubles: 2 ** 24 };

const ERROR_MODELS = { gaussian: ErrorModel.Gaussian, bounded: ErrorModel.Bounded };

/**
 * Whether each user needs a preconditioner of its own. It does if masks take some antennas of a group from a beam,
 * as a mask on a station does under coherent combining, since its nulls must then be made with the rest.
 */
function needsOwnFactors(problem: Problem): boolean {
  const { stations: Q, users: K, subcarriers: L, antennas: N } = problem.dimensions;
  const { forbidden, probes } = compiledConstraints(problem);
  if (!forbidden || forbidden.length * (K + probes.length) > MAX_FACTOR_ENTRIES) return false;
  const perGroup = problem.combining === 'coherent' ? K * L * N : Q * K * L * N;
  return forbidden.some((held, i) => held !== forbidden[(i % perGroup) - (i % N)]);
}

/**
 * A problem laid out for the kernels. Powers are in units of the noise, and beams in units of the budget,
 * so that each station's beams and slack lie on a unit sphere. Offsets count doubles.
 */
export class Layout {
  readonly heap: Heap;
  readonly loops: Loops;
  readonly lanes: number;
  readonly receivers: number;
  readonly groups: number;
  /** The preconditioners of a block. */
  readonly factors: number;
  /** Q·N */
  readonly width: number;
  readonly slackOffset: number;
  readonly settingOffset: number;
  readonly settingCount: number;
  readonly pointLength: number;
  /** Which of an element's coefficients each receiver sees. */
  readonly receiverSides: readonly number[];
  /** Whether the coefficients differ by subcarrier, and how many blocks of them there are. */
  readonly isWideband: boolean;
  readonly coefficientBlocks: number;
  readonly errorModel: ErrorModel;
  /** The sides toward which an error in h is measured. */
  readonly errorSides: number;
  /** Where the users' own leaks begin in `Powers`. */
  readonly ownLeakOffset: number;
  /** The offset in a point of each entry of the [Q, K, L, N] beams. Its imaginary part is `lanes` further. */
  readonly beamOffsets: Int32Array;
  /** The offsets of the entries that masks hold at zero. */
  readonly forbidden: Int32Array;
  /** Whether there is room for F and h in single precision. */
  readonly hasSingles: boolean;
  private readonly lengths: number[] = [];

  constructor(
    /** Only `Network.setProblem` replaces it. */
    public problem: Problem,
    workspace: KernelSpace,
    readonly surface: SurfaceForm,
  ) {
    const { stations: Q, users: K, subcarriers: L, antennas: N, elements: M } = problem.dimensions;
    const { probes, forbidden } = compiledConstraints(problem);
    const { lanes, kernels, runner } = workspace;
    const partBits = workspace.backend === 'simd' ? partBitsOf(problem) : 0;
    const [B, R, T] = [Math.ceil(L / lanes), K + probes.length, Q * N];
    const G = problem.combining === 'coherent' ? 1 : Q;
    const [real, complex] = [lanes, 2 * lanes];
    const padded = (length: number): number => complex * Math.ceil(length / complex);
    this.heap = workspace.heap;
    kernels.selectPart(0, 0);
    this.loops = partBits > 0 ? overAllParts(kernels, 2 ** partBits, runner) : kernels;
    this.lanes = lanes;
    this.receivers = R;
    this.groups = G;
    const S = (this.factors = needsOwnFactors(problem) ? K : 1);
    this.width = T;
    this.slackOffset = B * K * T * complex;
    this.settingOffset = this.slackOffset + padded(Q);
    this.settingCount = surface.runs * M;
    this.pointLength = this.settingOffset + padded(this.settingCount);
    this.ownLeakOffset = B * R * K * real;
    const sides = [...problem.users.map((_, k) => sideOf(problem, k)), ...probes.map(({ side }) => side)];
    this.receiverSides = sides.map((side) => (side === 'transmit' ? surface.sides - 1 : 0));
    this.isWideband = (surface.table?.shape[1] ?? 1) > 1;
    this.coefficientBlocks = this.isWideband ? B : 1;
    const uncertainty = uncertaintyOf(problem);
    this.errorModel = uncertainty ? ERROR_MODELS[uncertainty.model] : ErrorModel.None;
    this.errorSides = uncertainty?.irsToUser.some((size) => size > 0) ? surface.sides : 0;

    const [set, reserve] = [this.set.bind(this), this.reserve.bind(this)];
    set(Field.Blocks, B);
    set(Field.PartBits, partBits);
    set(Field.Stations, Q);
    set(Field.Antennas, N);
    set(Field.Groups, G);
    set(Field.GroupWidth, T / G);
    set(Field.Users, K);
    set(Field.Receivers, R);
    set(Field.Elements, M);
    set(Field.Factors, S);
    set(Field.DispersionForm, problem.rateModel === 'gaussian-codebook' ? 0 : 1);
    set(Field.SlackOffset, 8 * this.slackOffset);
    set(Field.SettingOffset, 8 * this.settingOffset);
    set(Field.PointBytes, 8 * this.pointLength);
    reserve(Field.Feed, B * M * T * complex);
    reserve(Field.Reflect, B * R * M * complex);
    for (const name of [Field.Direct, Field.Effective, Field.Conjugates]) reserve(name, B * R * T * complex);
    for (const name of [Field.Updates, Field.Responses]) reserve(name, B * S * R * T * complex);
    for (const name of [Field.Powers, Field.PowerPrices, Field.PowerSlopes])
      reserve(name, B * (R + 1) * K * real);
    for (const name of [Field.OpenAntennas, Field.InversePrices]) reserve(name, B * S * T * real);
    reserve(Field.AntennaPrices, B * T * real);
    for (const name of [Field.UserSums, Field.UserPrices]) reserve(name, 2 * K);
    reserve(Field.Signals, B * G * R * K * complex);
    reserve(Field.Sinr, B * K * complex);
    reserve(Field.StationPrices, Q);
    for (const name of [Field.Served, Field.LeastSinr, Field.InterferenceWeights, Field.BarrierWeights])
      reserve(name, B * K * real);
    reserve(Field.Allowed, B * G * K * real);
    reserve(Field.GroupBiases, G);
    reserve(Field.ExtraLeakPrices, B * R * real);
    for (const name of [Field.UpdateWeights, Field.LeakPrices]) reserve(name, B * S * G * R * complex);
    reserve(Field.PricedGains, B * G * K * complex);
    for (const name of [Field.Couplings, Field.DirectGains]) reserve(name, R * Q);
    reserve(
      Field.Staging,
      2 * Math.max(M, 1) * N * Math.min(L, Math.ceil(STAGED_ENTRIES / (Math.max(M, 1) * N))),
    );
    reserve(Field.Energies, (Q + 1) * M);
    this.layOutSurface(2 ** partBits);
    const errorScratch = this.layOutError(B);
    const singleScratch = this.layOutSingles(B * lanes, workspace.backend === 'simd');
    reserve(Field.Scratch, R * Math.max(M, K) * complex);
    reserve(Field.RowScratch, R * T * complex);
    reserve(Field.ErrorScratch, errorScratch);
    reserve(Field.SingleScratch, singleScratch);
    this.hasSingles = singleScratch > 0;
    // The gaps keep two threads from writing to one line of cache.
    const scratch = this.heap.top + CACHE_LINE - this.offsetOf(Field.Scratch);
    set(Field.ScratchBytes, 8 * scratch);
    if (runner) this.heap.allocate((runner.threads - 1) * scratch);

    this.beamOffsets = new Int32Array(Q * K * L * N);
    for (let q = 0, i = 0; q < Q; q++) {
      for (let k = 0; k < K; k++) {
        for (let l = 0; l < L; l++) {
          const first = this.complexAt(l, K * T, k * T + q * N);
          for (let n = 0; n < N; n++) this.beamOffsets[i++] = first + n * complex;
        }
      }
    }
    this.forbidden = forbidden ? this.beamOffsets.filter((_, i) => forbidden[i]) : new Int32Array();
  }

  offsetOf(array: Field): number {
    return this.heap.i32[TABLE / 4 + array] / 8;
  }

  /** Valid until the heap next grows. */
  view(array: Field): Float64Array {
    return this.heap.view(this.offsetOf(array), this.lengths[array]);
  }

  /** Sets an array to zero, and returns its offset. */
  clear(array: Field): number {
    const offset = this.offsetOf(array);
    this.heap.f64.fill(0, offset, offset + this.lengths[array]);
    return offset;
  }

  /** Where subcarrier l has the given entry, in a real array with `perBlock` entries in each block. */
  realAt(l: number, perBlock: number, entry: number): number {
    const lane = l & (this.lanes - 1);
    return (l - lane) * perBlock + entry * this.lanes + lane;
  }

  /** The same for the real part of a complex array. */
  complexAt(l: number, perBlock: number, entry: number): number {
    return this.realAt(l, 2 * perBlock, 2 * entry);
  }

  set(name: Field, value: number): void {
    this.heap.i32[TABLE / 4 + name] = value;
  }

  private reserve(name: Field, doubles: number): void {
    this.set(name, 8 * this.heap.allocate(doubles));
    this.lengths[name] = doubles;
  }

  private layOutSurface(parts: number): void {
    const { surface, coefficientBlocks: C, receiverSides } = this;
    const [P, run] = [surface.curvatures.length, 2 * this.lanes * this.problem.dimensions.elements];
    this.set(Field.Sides, surface.sides);
    this.set(Field.CoefficientBlocks, C);
    this.set(Field.IsWideband, Number(this.isWideband));
    this.set(Field.MovingRuns, P);
    this.set(Field.GainsVary, surface.write ? 1 : 0);
    this.reserve(Field.ReceiverSides, receiverSides.length);
    this.heap.i32.set(receiverSides, 2 * this.offsetOf(Field.ReceiverSides));
    for (const name of [Field.Coefficients, Field.CascadedCoefficients])
      this.reserve(name, C * surface.sides * run);
    this.reserve(Field.CoefficientSlopes, (this.isWideband ? C : parts) * surface.sides * run);
    if (!surface.write) {
      for (const name of [Field.Phasors, Field.Tangents])
        this.set(name, 8 * this.offsetOf(Field.Coefficients));
      return;
    }
    this.reserve(Field.Phasors, P * run);
    this.reserve(Field.Tangents, P * C * surface.sides * run);
    this.reserve(Field.StateTable, (surface.table?.shape[0] ?? 0) * C * 2 * this.lanes);
  }

  /** Returns the doubles of scratch that single precision needs, or 0 where it would not pay or fit. */
  private layOutSingles(L: number, isSimd: boolean): number {
    const { width: T, receivers: R } = this;
    const M = this.problem.dimensions.elements;
    // An odd number of cache lines keeps the rows from evicting each other.
    const row = CACHE_LINE * (Math.ceil(M / CACHE_LINE) | 1);
    this.set(Field.UsesSingles, 0);
    if (!isSimd || this.isWideband || M < SINGLES.leastElements || L * (T + R) * row > SINGLES.mostDoubles)
      return 0;
    this.set(Field.SingleRowBytes, 8 * row);
    this.reserve(Field.SingleFeed, L * T * row);
    this.reserve(Field.SingleReflect, L * R * row);
    this.reserve(Field.SingleCoefficients, this.surface.sides * row);
    return 3 * row + 4 * T;
  }

  /** Returns the doubles of scratch that the error needs. */
  private layOutError(B: number): number {
    const { errorSides: E, groups: G, width: T, lanes } = this;
    const { stations: Q, users: K, elements: M } = this.problem.dimensions;
    const [W, complex] = [T / G, 2 * lanes];
    this.set(Field.ErrorModel, this.errorModel);
    this.set(Field.ErrorSides, E);
    this.set(Field.Grams, 0);
    for (const name of [Field.GramsAreCurrent, Field.Smoothing]) this.reserve(name, 1);
    this.reserve(Field.ErrorPrices, B * Q * lanes);
    if (this.errorModel === ErrorModel.None) return 0;
    this.reserve(Field.ErrorSizes, 2 * K);
    this.reserve(Field.RelativeBudgets, Q);
    this.reserve(Field.SentPowers, B * K * Q * complex);
    this.reserve(Field.ReflectedPowers, B * E * K * G * complex);
    this.reserve(Field.Images, B * E * K * T * complex);
    // Γ takes M·W² to find, where the gains vary, and K·W² to apply. Going through the elements takes K·M·W each way.
    const keepsGrams = E > 0 && E * W * (K + (this.surface.write ? M : 0)) < GRAM_USES * (1 + E) * K * M;
    if (keepsGrams) this.reserve(Field.Grams, B * E * T * W * complex);
    if (this.errorModel === ErrorModel.Bounded) {
      this.reserve(Field.PathSlopes, B * G * K * K * complex);
      this.reserve(Field.LeakFactors, B * G * K * lanes);
    }
    return (K + M * Math.max(2 * K, keepsGrams ? W : 0)) * complex;
  }
}
