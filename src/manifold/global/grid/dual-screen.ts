import { total } from '../../../linalg/vectors.js';
import { dispersionOf } from '../../../rate/model.js';
import type { Model } from '../../model/model.js';

/**
 * The estimates are bounds but for the dispersion, which they take to first order. So a setting is ruled out only if it
 * is this share of the way from the best to the mean.
 */
const MARGIN = 0.15;
/** The prices are inexact too. That widens the margin by this share, until so many settings were tried that they must be ties. */
const PRICE_DOUBT = { share: 2e-3, cuts: 200 };
/** While no setting is known to deliver bits, those within this share of the highest gain so far are tried. */
const GAIN_MARGIN = 0.02;

/** The dual function at the multipliers of one setting's optimum. */
interface Cut {
  /** ν/λ for each station: the share of its budget that is worth one nat. */
  readonly worths: Float64Array;
  /** τ, the rate that a unit of dispersion costs. */
  readonly dispersionCost: number;
  /** Makes the estimate 0 at that setting. */
  readonly offset: number;
  /** The score there, and what one more nat adds to it. */
  readonly score: number;
  readonly weight: number;
}

/**
 * Rules out settings of the phases for a single user. At any prices λ of the stations' power, its rate is at most
 * Σ λ + Σₗ max (ln(1+γ) − τ·V(γ) − γ/gₗ), where gₗ is the SNR that a unit of cost buys. Each setting that has been
 * solved gives such prices, and so a bound on all the others.
 */
export class DualScreen {
  private readonly cuts: Cut[] = [];
  /** ‖a‖² on each subcarrier from each station, [L, Q]. */
  private readonly gains: Float64Array;
  private bestScore = -Infinity;
  private bestRate = 0;
  private bestGain = 0;
  private meanEstimate = 0;
  private seen = 0;

  constructor(private readonly model: Model) {
    const { stations, subcarriers } = model.network.problem.dimensions;
    this.gains = new Float64Array(subcarriers * stations);
  }

  /** Takes the score and the prices of the point last differentiated, which is the optimum at its phases. */
  learn(score: number): void {
    const { model } = this;
    const { streams, channels, problem } = model.network;
    const rate = model.rates.of(0);
    const weight = model.effectiveWeight(0);
    if (!(rate > 0 && weight > 0)) return;
    channels.stationGains(0, this.gains);
    const worths = Float64Array.from(problem.maxPowerW, (_, q) => weight / streams.stationPrice(q));
    const dispersionCost = model.dispersionCost(0);
    const cut = { worths, dispersionCost, offset: 0, score, weight: weight / model.objective.factor };
    this.cuts.push({ ...cut, offset: -this.estimate(cut) });
    if (score > this.bestScore) [this.bestScore, this.bestRate] = [score, rate];
  }

  /** Whether the present effective channels cannot beat the best score so far. */
  rulesOut(): boolean {
    const { cuts, gains } = this;
    this.model.network.channels.stationGains(0, gains);
    if (cuts.length === 0) {
      const gain = total(gains);
      const beaten = gain <= (1 - GAIN_MARGIN) * this.bestGain || gain === this.bestGain;
      this.bestGain = Math.max(this.bestGain, gain);
      return beaten;
    }
    for (let i = 0; i < cuts.length; i++) {
      const estimate = this.estimate(cuts[i]);
      if (i === 0) this.meanEstimate += (estimate - this.meanEstimate) / ++this.seen;
      const margin = MARGIN * Math.max(0, this.natsToBest(cuts[0]) - this.meanEstimate);
      const doubt = cuts.length < PRICE_DOUBT.cuts ? PRICE_DOUBT.share : -1e-7;
      if (estimate > this.natsToBest(cuts[i]) - doubt * this.bestRate - margin) continue;
      // The next setting is much like this one, so this cut is tried sooner.
      if (i > 1) [cuts[1], cuts[i]] = [cuts[i], cuts[1]];
      return true;
    }
    return false;
  }

  private natsToBest({ score, weight }: Cut): number {
    return (this.bestScore - score) / weight;
  }

  /** The nats that the present channels gain on the cut's own, at its prices. */
  private estimate({ worths, dispersionCost, offset }: Cut): number {
    const { gains } = this;
    const { combining, rateModel } = this.model.network.problem;
    let sum = offset;
    for (let first = 0; first < gains.length; first += worths.length) {
      let gain = 0;
      for (let q = 0; q < worths.length; q++) {
        const own = worths[q] * gains[first + q];
        gain = combining === 'coherent' ? gain + own : Math.max(gain, own);
      }
      if (gain <= 1) continue;
      // The best γ, to first order in τ.
      const sinr = gain - 1 - 2 * dispersionCost * (rateModel === 'gaussian-codebook' ? 1 : 1 / gain);
      if (sinr > 0)
        sum += Math.max(0, Math.log1p(sinr) - dispersionCost * dispersionOf(sinr, rateModel) - sinr / gain);
    }
    return sum;
  }
}
