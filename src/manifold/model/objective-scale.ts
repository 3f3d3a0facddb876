import type { Performance } from '../../problem/objectives/forms.js';

/** A value is shifted to its magnitude if it is further from that than this factor. */
const OFFSET = 4;

/** Σ |slope|·power */
export function costOfPower({ powers }: Performance, slopes: Performance): number {
  let cost = 0;
  for (let q = 0; q < powers.length; q++) cost += Math.abs(slopes.powers[q]) * powers[q];
  return cost;
}

/**
 * The penalties suppose that a nat is worth about 1. So an objective in another unit, such as a power that may fall a
 * millionfold, is multiplied by a factor that follows the best point so far. Scores are free of that factor, and so stay
 * comparable.
 */
export class ObjectiveScale {
  /** The share of its budget that each station of a new start spends. */
  readonly typicalPowers: Float64Array;
  private readonly present = { factor: 1, origin: 0 };
  private best = { factor: 1, origin: 0 };

  constructor(stations: number) {
    this.typicalPowers = new Float64Array(stations).fill(1);
  }

  get factor(): number {
    return this.present.factor;
  }

  /** It is subtracted from scores, so that a share of a score means what it does of a sum of rates. */
  get origin(): number {
    return this.present.origin;
  }

  /** Reads the objective's size off the best point so far, where an e-fold in the power is worth `natsForEfold`. */
  noteBest(value: number, performance: Performance, slopes: Performance, natsForEfold: number): void {
    const { typicalPowers } = this;
    const cost = costOfPower(performance, slopes);
    let [worth, nats] = [0, 1e-200];
    performance.rates.forEach((rate, k) => {
      worth += Math.abs(slopes.rates[k] * rate);
      nats += Math.abs(rate);
    });
    // A power of two changes no digit of what it multiplies.
    const factor = 2 ** -Math.round(Math.log2(Math.max(worth / nats, cost / natsForEfold)));
    if (!(factor > 1e-250 && factor < 1e250)) return;
    const magnitude = Math.max(worth, cost);
    const isOffset = Math.abs(Math.log(Math.abs(value) / magnitude)) > Math.log(OFFSET);
    this.best = { factor, origin: isOffset ? value - magnitude : 0 };
    slopes.powers.forEach((slope, q) => {
      const share = slope < 0 && cost > 0 ? cost / (-slope * typicalPowers.length) : 1;
      typicalPowers[q] = Math.min(1, 2 ** Math.ceil(Math.log2(share)));
    });
  }

  /** Takes the factor of the best point so far. Call it only between descents. */
  followBest(): void {
    this.present.factor = this.best.factor;
  }

  /** Takes the origin of the best point so far. Scores from before no longer compare. */
  shiftToBest(): void {
    this.present.origin = this.best.origin;
  }
}
