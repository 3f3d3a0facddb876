import type { Vector } from '../kernels/points.js';
import type { RowPrices, RowSums } from '../kernels/row-sums.js';

/** A null deeper than this, in amplitude, makes a search crawl and hardly moves the optimum. */
const RELAXED_DEPTH = 100;

/**
 * The quadratic constraints. A cap's shortfall is √(load/room) − 1, and any other row's is ln √(load/room).
 * In amplitudes a cap's penalty is convex, and far outside it acts as a plain price on the load.
 */
export class QuadraticConstraints {
  readonly count: number;
  /** At the point last measured. */
  readonly shortfalls: Float64Array;
  /** The factor by which each cap's amplitude is raised while relaxed. The shortfalls keep their unit either way. */
  private readonly relaxations: Float64Array;
  private readonly loads: Float64Array;
  private readonly rooms: Float64Array;
  private readonly slopes: RowPrices;

  constructor(private readonly sums: RowSums) {
    const column = (): Float64Array => new Float64Array(sums.kinds.length);
    this.count = sums.kinds.length;
    this.shortfalls = column();
    this.relaxations = column().fill(1);
    this.loads = column();
    this.rooms = column();
    this.slopes = { prices: column(), extraPrices: column(), perLoad: column(), perRoom: column() };
  }

  /**
   * Each row's typical multiplier, as a share of the usual one. Beams meet a cap on received power by steering nulls,
   * at a cost that levels off as the cap falls. So the share shrinks with the depth, which is read off a point that
   * ignores the cap.
   */
  calibrate(point: Vector): number[] {
    this.relaxations.fill(1);
    this.measure(point, false);
    return this.sums.kinds.map(({ isCap, onAntennas }, r) => {
      const depth = 1 + this.shortfalls[r];
      if (!isCap || onAntennas || depth <= 1) return 1;
      this.relaxations[r] = Math.max(1, depth / RELAXED_DEPTH);
      return this.relaxations[r] / depth;
    });
  }

  measure(point: Vector, relaxed: boolean): void {
    const { loads, rooms, relaxations, slopes } = this;
    this.sums.measure(point, loads, rooms, relaxed ? relaxations : undefined);
    for (let r = 0; r < this.count; r++) {
      const { isCap } = this.sums.kinds[r];
      const ratio = isCap ? Math.sqrt(loads[r] / rooms[r]) : 1;
      const unit = relaxed ? 1 : relaxations[r];
      this.shortfalls[r] = isCap ? (ratio - 1) / unit : Math.log(loads[r] / rooms[r]) / 2;
      slopes.perLoad[r] = ratio / (2 * loads[r] * unit);
      slopes.perRoom[r] = ratio / (2 * rooms[r] * unit);
    }
  }

  /** Prices the received powers, before the beams are differentiated. The rows are constraints `first` onward. */
  price(source: { price(i: number): number; extraPrice(i: number): number }, first: number): void {
    for (let r = 0; r < this.count; r++) {
      this.slopes.prices[r] = source.price(first + r);
      this.slopes.extraPrices[r] = source.extraPrice(first + r);
    }
    this.sums.priceReceivedPowers(this.slopes);
  }

  /** Adds the gradient of the transmit terms, at those prices. */
  addGradient(point: Vector, gradient: Vector): void {
    this.sums.addSentGradient(point, gradient, this.slopes);
  }
}
