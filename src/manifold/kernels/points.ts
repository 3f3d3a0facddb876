import { zeroBeams } from '../../problem/beams.js';
import type { ComplexTensor, Tensor4 } from '../../problem/tensor.js';
import type { Layout } from './layout.js';

const COPIES_IN_BUFFER = 16;
const BUFFER_LENGTH = 2 ** 13;

/** A point in the kernels' memory, or a gradient or a direction of the same shape. Only {@link Points} looks inside. */
export type Vector = number;

/** A copy of a point outside that memory. */
export type SavedPoint = Float64Array;

/**
 * Algebra on points. A point holds the beams in units of the budgets, each station's slack (the square root of its
 * unspent share), and the surface's settings, which begin with the phases.
 */
export class Points {
  /** u·v */
  readonly dot: (u: Vector, v: Vector) => number;
  /** Sets out = a·u + b·v, and returns out·w. */
  readonly combine: (out: Vector, a: number, u: Vector, b: number, v: Vector, w: Vector) => number;
  /** u·v over one station's beams and slack. */
  readonly stationDot: (station: number, u: Vector, v: Vector) => number;
  /** u = a·u + b·v over one station's beams and slack. */
  readonly stationCombine: (station: number, a: number, u: Vector, b: number, v: Vector) => void;
  /** The numbers in a point. */
  readonly size: number;
  private buffer = new Float64Array();
  private used = 0;

  constructor(private readonly layout: Layout) {
    ({ dot: this.dot, combine: this.combine } = layout.loops);
    ({ stationDot: this.stationDot, stationCombine: this.stationCombine } = layout.loops);
    this.size = layout.pointLength;
  }

  allocate(): Vector {
    return 8 * this.layout.heap.allocate(this.size);
  }

  save(point: Vector): SavedPoint {
    return this.clone(this.layout.heap.view(point / 8, this.size));
  }

  /** Small copies share a buffer, since a buffer of its own takes longer to make than a small problem's step. */
  clone(saved: SavedPoint): SavedPoint {
    const { size } = this;
    if (this.used + size > this.buffer.length) {
      this.buffer = new Float64Array(size * Math.min(COPIES_IN_BUFFER, Math.ceil(BUFFER_LENGTH / size)));
      this.used = 0;
    }
    const copy = this.buffer.subarray(this.used, (this.used += size));
    copy.set(saved);
    return copy;
  }

  restore(point: Vector, saved: SavedPoint): void {
    this.layout.heap.f64.set(saved, point / 8);
  }

  copy(to: Vector, from: Vector): void {
    this.layout.heap.f64.copyWithin(to / 8, from / 8, from / 8 + this.size);
  }

  clear(vector: Vector): void {
    this.layout.heap.f64.fill(0, vector / 8, vector / 8 + this.size);
  }

  clearAllButBeams(vector: Vector): void {
    const { heap, slackOffset, pointLength } = this.layout;
    const memory = heap.f64;
    for (let i = vector / 8 + slackOffset; i < vector / 8 + pointLength; i++) memory[i] = 0;
  }

  clearSettings(vector: Vector): void {
    const { heap, settingOffset, pointLength } = this.layout;
    const memory = heap.f64;
    for (let i = vector / 8 + settingOffset; i < vector / 8 + pointLength; i++) memory[i] = 0;
  }

  slack(vector: Vector, station: number): number {
    return this.layout.heap.f64[vector / 8 + this.layout.slackOffset + station];
  }

  setSlack(vector: Vector, station: number, value: number): void {
    this.layout.heap.f64[vector / 8 + this.layout.slackOffset + station] = value;
  }

  /** The share of its budget that a station sends. Unlike 1 − slack², it is exact however small. */
  spent(point: Vector, station: number): number {
    const slack = this.slack(point, station);
    this.setSlack(point, station, 0);
    const spent = this.stationDot(station, point, point);
    this.setSlack(point, station, slack);
    return spent;
  }

  /** Gives each station's slack all that its beams leave of the budget. */
  fillSlacks(point: Vector): void {
    for (let q = 0; q < this.layout.problem.dimensions.stations; q++)
      this.setSlack(point, q, Math.sqrt(Math.max(0, 1 - this.spent(point, q))));
  }

  /** Sets the slacks after beams were replaced. A station at full power stays there, unless it has lost most of its beams. */
  fitSlacks(point: Vector): void {
    for (let q = 0; q < this.layout.problem.dimensions.stations; q++) {
      const before = Math.abs(this.slack(point, q));
      const spent = this.spent(point, q);
      const unspent = Math.sqrt(Math.max(0, 1 - spent));
      this.setSlack(point, q, spent < 0.3 ? unspent : Math.min(before, unspent));
    }
  }

  /** A view of the settings, valid until the next allocation. */
  settings(vector: Vector): Float64Array {
    return this.layout.heap.view(vector / 8 + this.layout.settingOffset, this.layout.settingCount);
  }

  /** Sets out's settings to those of `vector`, times `factor` and over `divisors`. */
  scaleSettings(out: Vector, vector: Vector, factor: number, divisors: Float64Array): void {
    const { heap, settingOffset } = this.layout;
    const memory = heap.f64;
    const to = out / 8 + settingOffset;
    const from = vector / 8 + settingOffset;
    for (let i = 0; i < divisors.length; i++) memory[to + i] = (factor * memory[from + i]) / divisors[i];
  }

  /** A view of a saved point's phases, toward one side after the other. */
  phasesOf(saved: SavedPoint): Float64Array {
    const { settingOffset, problem, surface } = this.layout;
    return saved.subarray(settingOffset, settingOffset + surface.sides * problem.dimensions.elements);
  }

  /** A view of a saved point's settings. */
  settingsOf(saved: SavedPoint): Float64Array {
    return saved.subarray(this.layout.settingOffset, this.layout.settingOffset + this.layout.settingCount);
  }

  /** Zeroes the entries that masks forbid. */
  applyMasks(vector: Vector): void {
    const { forbidden, lanes, heap } = this.layout;
    const memory = heap.f64;
    for (let i = 0; i < forbidden.length; i++) {
      memory[vector / 8 + forbidden[i]] = memory[vector / 8 + forbidden[i] + lanes] = 0;
    }
  }

  /** A saved point's beams in √W. */
  beamsOf(saved: SavedPoint): Tensor4 {
    const { beamOffsets, lanes, problem } = this.layout;
    const beams = zeroBeams(problem.dimensions);
    const perStation = beamOffsets.length / problem.dimensions.stations;
    problem.maxPowerW.forEach((budget, q) => {
      const amplitude = Math.sqrt(budget);
      for (let i = q * perStation; i < (q + 1) * perStation; i++) {
        // Adding 0 turns −0 into 0.
        beams.re[i] = amplitude * saved[beamOffsets[i]] + 0;
        beams.im[i] = amplitude * saved[beamOffsets[i] + lanes] + 0;
      }
    });
    return beams;
  }

  /** Adds factor(q)·beams, for beams of shape [Q, K, L, N]. */
  addBeams(vector: Vector, { re, im }: ComplexTensor, factor: (station: number) => number): void {
    const { beamOffsets, lanes, problem, heap } = this.layout;
    const memory = heap.f64;
    const perStation = beamOffsets.length / problem.dimensions.stations;
    for (let q = 0; q < problem.dimensions.stations; q++) {
      const scale = factor(q);
      for (let i = q * perStation; i < (q + 1) * perStation; i++) {
        memory[vector / 8 + beamOffsets[i]] += scale * re[i];
        memory[vector / 8 + beamOffsets[i] + lanes] += scale * im[i];
      }
    }
  }

  scaleSubcarrier(point: Vector, subcarrier: number, factor: number): void {
    this.replaceSubcarrier(point, point, subcarrier, factor - 1);
  }

  /** Replaces the beams of one subcarrier by those of `from`, plus `kept` times themselves. */
  replaceSubcarrier(point: Vector, from: Vector, subcarrier: number, kept: number): void {
    const { heap, lanes, width, problem } = this.layout;
    const memory = heap.f64;
    const entries = problem.dimensions.users * width;
    const first = this.layout.complexAt(subcarrier, entries, 0);
    for (let at = first; at < first + 2 * lanes * entries; at += lanes) {
      memory[point / 8 + at] = memory[from / 8 + at] + kept * memory[point / 8 + at];
    }
  }
}
