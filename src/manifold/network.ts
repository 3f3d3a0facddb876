import type { Heap } from '../linalg/heap.js';
import type { Workspace } from '../linalg/workspace.js';
import { wrapPhase, zeroBeams } from '../problem/allocation.js';
import { compiledConstraints } from '../problem/constraints/compile.js';
import type { ComplexTensor } from '../problem/tensor.js';
import type { Allocation, Problem } from '../problem/types.js';
import type { Kernels } from './kernel-pool.js';
import { needsOwnFactors } from './masks.js';
import { Field, TABLE } from './kernels/table.js';

/** The byte address of a point, or of a vector of the same layout. */
export type Address = number;

/**
 * A problem laid out for the kernels. Powers are in units of the noise, and beams in units of the budget,
 * so that each station's beams and slack lie on a unit sphere. Offsets count doubles.
 */
export class Network {
  readonly heap: Heap;
  readonly kernels: Kernels;
  readonly lanes: number;
  readonly receivers: number;
  readonly groups: number;
  /** The preconditioners of a block. */
  readonly factors: number;
  /** Q·N */
  readonly width: number;
  readonly slackOffset: number;
  readonly phaseOffset: number;
  readonly pointLength: number;
  /** The offset in a point of each entry of the [Q, K, L, N] beams. Its imaginary part is `lanes` further. */
  readonly beamOffsets: Int32Array;
  /** The offsets of the entries that masks hold at zero. */
  readonly forbidden: Int32Array;
  private readonly lengths: number[] = [];

  constructor(
    readonly problem: Problem,
    workspace: Workspace<Kernels>,
  ) {
    const { stations: Q, users: K, subcarriers: L, antennas: N, elements: M } = problem.dimensions;
    const { probes, forbidden } = compiledConstraints(problem);
    const lanes = workspace.backend === 'simd' ? 2 : 1;
    const [B, R, T] = [Math.ceil(L / lanes), K + probes.length, Q * N];
    const G = problem.combining === 'coherent' ? 1 : Q;
    const [real, complex] = [lanes, 2 * lanes];
    const padded = (length: number): number => complex * Math.ceil(length / complex);
    this.heap = workspace.heap;
    this.kernels = workspace.kernels;
    this.lanes = lanes;
    this.receivers = R;
    this.groups = G;
    const S = (this.factors = needsOwnFactors(problem) ? K : 1);
    this.width = T;
    this.slackOffset = B * K * T * complex;
    this.phaseOffset = this.slackOffset + padded(Q);
    this.pointLength = this.phaseOffset + padded(M);

    const set = (name: Field, value: number): void => void (this.heap.i32[TABLE / 4 + name] = value);
    const reserve = (name: Field, doubles: number): void => {
      set(name, 8 * this.heap.allocate(doubles));
      this.lengths[name] = doubles;
    };
    set(Field.Blocks, B);
    set(Field.Stations, Q);
    set(Field.Antennas, N);
    set(Field.Groups, G);
    set(Field.GroupWidth, T / G);
    set(Field.Users, K);
    set(Field.Receivers, R);
    set(Field.Elements, M);
    set(Field.Factors, S);
    set(Field.SlackOffset, 8 * this.slackOffset);
    set(Field.PhaseOffset, 8 * this.phaseOffset);
    set(Field.PointBytes, 8 * this.pointLength);
    reserve(Field.Feed, B * M * T * complex);
    reserve(Field.Reflect, B * R * M * complex);
    for (const name of [Field.Direct, Field.Rows, Field.Conjugates]) reserve(name, B * R * T * complex);
    for (const name of [Field.Updates, Field.Responses]) reserve(name, B * S * R * T * complex);
    for (const name of [Field.Phasors, Field.PhasePulls]) reserve(name, M * complex);
    for (const name of [Field.Powers, Field.PowerPrices, Field.PowerSlopes]) reserve(name, B * R * K * real);
    for (const name of [Field.OpenAntennas, Field.InversePrices]) reserve(name, B * S * T * real);
    reserve(Field.AntennaPrices, B * T * real);
    for (const name of [Field.UserSums, Field.UserPrices]) reserve(name, 2 * K);
    reserve(Field.Signals, B * G * R * K * complex);
    reserve(Field.Sinr, B * K * complex);
    reserve(Field.StationPrices, Q);
    for (const name of [Field.Served, Field.LeastSinr]) reserve(name, B * K * real);
    reserve(Field.Allowed, B * G * K * real);
    reserve(Field.GroupBiases, G);
    reserve(Field.LeakCushions, B * R * real);
    for (const name of [Field.UpdateWeights, Field.LeakPrices]) reserve(name, B * S * G * R * complex);
    reserve(Field.PricedGains, B * G * K * complex);
    reserve(Field.Couplings, R * Q);
    reserve(Field.Scratch, R * Math.max(M, K) * complex);
    reserve(Field.RowScratch, R * T * complex);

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

  lengthOf(array: Field): number {
    return this.lengths[array];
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

  allocatePoint(): Address {
    return 8 * this.heap.allocate(this.pointLength);
  }

  /** Valid until the heap next grows. */
  view(point: Address): Float64Array {
    return this.heap.view(point / 8, this.pointLength);
  }

  /** A view of a point's phases. */
  phasesOf(point: Float64Array): Float64Array {
    return point.subarray(this.phaseOffset, this.phaseOffset + this.problem.dimensions.elements);
  }

  /** The latest pull on an element's phasor, as real and imaginary parts. */
  pullOn(element: number): [number, number] {
    const { heap, lanes } = this;
    const at = this.offsetOf(Field.PhasePulls) + 2 * lanes * element;
    const sum = (first: number): number => heap.f64[first] + (lanes > 1 ? heap.f64[first + 1] : 0);
    return [sum(at), sum(at + lanes)];
  }

  applyMasks(point: Address): void {
    const { forbidden, lanes } = this;
    const memory = this.heap.f64;
    for (let i = 0; i < forbidden.length; i++) {
      memory[point / 8 + forbidden[i]] = memory[point / 8 + forbidden[i] + lanes] = 0;
    }
  }

  toAllocation(point: Float64Array): Allocation {
    const { dimensions, maxPowerW } = this.problem;
    const { beamOffsets, lanes } = this;
    const beamformers = zeroBeams(dimensions);
    const perStation = beamOffsets.length / dimensions.stations;
    maxPowerW.forEach((budget, q) => {
      const amplitude = Math.sqrt(budget);
      for (let i = q * perStation; i < (q + 1) * perStation; i++) {
        // Adding 0 turns −0 into 0.
        beamformers.re[i] = amplitude * point[beamOffsets[i]] + 0;
        beamformers.im[i] = amplitude * point[beamOffsets[i] + lanes] + 0;
      }
    });
    return {
      phases: Array.from(this.phasesOf(point), wrapPhase),
      beamformers,
    };
  }

  /** Adds factor(q)·beams to a point, for beams of shape [Q, K, L, N]. */
  addBeams(point: Float64Array, { re, im }: ComplexTensor, factor: (station: number) => number): void {
    const { beamOffsets, lanes } = this;
    const perStation = beamOffsets.length / this.problem.dimensions.stations;
    for (let q = 0; q < this.problem.dimensions.stations; q++) {
      const scale = factor(q);
      for (let i = q * perStation; i < (q + 1) * perStation; i++) {
        point[beamOffsets[i]] += scale * re[i];
        point[beamOffsets[i] + lanes] += scale * im[i];
      }
    }
  }
}
