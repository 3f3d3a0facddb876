import type { Layout } from './layout.js';
import { ErrorModel, Field } from './loops/table.js';

/** What the rest of the method asks of a channel error. All of it is about the point last differentiated. */
export class ChannelErrors {
  /** Whether there is an error. */
  readonly exist: boolean;
  /** Whether it acts on amplitudes, and so has kinks that the model smooths. */
  readonly areBounded: boolean;

  constructor(private readonly layout: Layout) {
    this.exist = layout.errorModel !== ErrorModel.None;
    this.areBounded = layout.errorModel === ErrorModel.Bounded;
    this.forgetKinks();
  }

  /** Sets η, the share of an amplitude's doubt within which its kink is rounded. */
  setSmoothing(smoothing: number): void {
    this.layout.heap.f64[this.layout.offsetOf(Field.Smoothing)] = smoothing;
  }

  /** Takes the present beams' kinks out of the preconditioner, before it is factored for other beams. */
  forgetKinks(): void {
    if (this.areBounded) this.layout.view(Field.LeakFactors).fill(1);
  }

  /** What the error adds to the price of a group's whole budget, if that were sent on one subcarrier. */
  price(group: number, subcarrier: number): number {
    const { layout } = this;
    const Q = layout.problem.dimensions.stations;
    const prices = layout.offsetOf(Field.ErrorPrices);
    let sum = 0;
    for (let q = group; q < Q; q += layout.groups)
      sum += layout.heap.f64[prices + layout.realAt(subcarrier, Q, q)];
    return sum;
  }

  /**
   * Writes, for each user, the power that a group's whole budget would carry to it through the error, over the noise,
   * in beams like the present ones. For a bounded error that is the doubt, squared.
   */
  leaks(out: Float64Array, first: number, group: number, subcarrier: number): void {
    const { layout } = this;
    const { groups: G, errorSides: S, receiverSides } = layout;
    const { users: K, stations: Q } = layout.problem.dimensions;
    const memory = layout.heap.f64;
    const [sizes, budgets, sent, reflections] = [
      Field.ErrorSizes,
      Field.RelativeBudgets,
      Field.SentPowers,
      Field.ReflectedPowers,
    ].map((array) => layout.offsetOf(array));
    let [spent, direct] = [1e-280, 0];
    const reflected = [0, 0];
    for (let j = 0; j < K; j++) {
      let norm = 0;
      for (let q = group; q < Q; q += G) {
        const power = memory[sent + layout.complexAt(subcarrier, K * Q, j * Q + q)];
        spent += (power * G) / (Q * memory[budgets + q]);
        norm += this.areBounded ? Math.sqrt(power) : power;
      }
      direct += this.areBounded ? norm * norm : norm;
      for (let side = 0; side < S; side++)
        reflected[side] +=
          memory[reflections + layout.complexAt(subcarrier, S * K * G, (side * K + j) * G + group)];
    }
    for (let k = 0; k < K; k++) {
      const a = memory[sizes + 2 * k] * Math.sqrt(direct / spent);
      const b = memory[sizes + 2 * k + 1] * Math.sqrt(reflected[receiverSides[k]] / spent);
      out[first + k] = this.areBounded ? (a + b) * (a + b) : a * a + b * b;
    }
  }
}
