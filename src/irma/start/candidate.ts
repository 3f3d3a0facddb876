import { type ComplexMatrix, scaled, zeroMatrix } from '../../linalg/complex-matrix.js';
import { total } from '../../linalg/vectors.js';
import type { Random } from '../../problem/random.js';
import { packetBits } from '../../rate/model.js';
import type { Links } from './links.js';
import type { PricedBeams, Prices } from './priced-beams.js';

/** For this many rounds a candidate keeps the streams that it drew, so that the surface can turn toward them. */
const OPENING_ROUNDS = 8;
/** A bit that a floor lacks counts as this many at its user's weight, and as more once half the floor is lacking. */
const SHORTFALL_COST = { near: 2, far: 10 };
/** The most by which a round changes the logarithm of a weight. */
const WEIGHT_STEP = 0.15;
const LEAST_WEIGHT = 1e-3;

/** Phases v and beams w, with their score. */
interface Scored {
  readonly v: ComplexMatrix;
  readonly w: ComplexMatrix;
  readonly score: number;
}

/** One random start under screening. Each round gives it beams in closed form, turns its phases once, and adjusts its prices. */
export class Candidate {
  best: Scored;
  private readonly w: ComplexMatrix;
  private readonly prices: Prices;
  private damping = 0.1;
  private rounds = 0;

  /** Each group of antennas serves up to two users, drawn at random. They share its subcarriers, or take turns on them. */
  constructor(
    private readonly links: Links,
    private readonly beams: PricedBeams,
    private v: ComplexMatrix,
    random: Random,
  ) {
    const { network, users, subcarriers, width } = links;
    const w = (this.w = zeroMatrix(network.beams.length, width));
    const slots = network.groups.flatMap((_, group) =>
      network.groups.length === 1 || random.uniform() < 0.3 ? [group, group] : [group],
    );
    const served = slots.map(() => random.index(users));
    const takesTurns = random.uniform() < 0.5;
    slots.forEach((group, slot) => {
      for (let l = takesTurns ? slot % subcarriers : 0; l < subcarriers; l += takesTurns ? slots.length : 1) {
        const { index, allowed } = network.beamOf(group, served[slot], l);
        for (const n of allowed)
          [w.re[index * width + n], w.im[index * width + n]] = [random.normal(), random.normal()];
      }
    });
    this.prices = {
      weights: Float64Array.from(network.weights, (weight) => weight || LEAST_WEIGHT),
      power: new Float64Array(network.problem.maxPowerW.length).fill(1),
    };
    this.spendBudgets();
    this.prices.power.fill(subcarriers / network.problem.maxPowerW.length);
    this.best = { v, w: scaled(1, w), score: -Infinity };
  }

  /** Takes over the links, which all the candidates share. */
  resume(): void {
    this.links.setPhases(this.v);
    this.sendAll();
  }

  advance(): void {
    const { links, w, prices } = this;
    if (links.network.order > 1) this.turnPhases();
    const reassigns = this.rounds++ >= OPENING_ROUNDS;
    for (let l = 0; l < links.subcarriers; l++) this.beams.update(l, w, prices, reassigns);
    this.spendBudgets();
    this.sendAll();
    const bits = this.bits();
    const score = this.scoreOf(bits);
    if (score > this.best.score) this.best = { v: this.v, w: scaled(1, w), score };
    if (reassigns) this.reweigh(bits);
  }

  private sendAll(): void {
    for (let b = 0; b < this.w.shape[0]; b++) this.links.send(b, this.w);
  }

  /** Scales each station's beams to its budget, and moves its price toward the one at which they would have spent it. */
  private spendBudgets(): void {
    const { w, prices, links } = this;
    const spent = new Float64Array(prices.power.length);
    const stationOf = (p: number): number =>
      links.network.beams[Math.floor(p / links.width)].stations[p % links.width];
    for (let p = 0; p < w.re.length; p++) spent[stationOf(p)] += w.re[p] ** 2 + w.im[p] ** 2;
    const factors = spent.map((share) => (share > 0 ? 1 / Math.sqrt(share) : 0));
    for (let p = 0; p < w.re.length; p++) {
      w.re[p] *= factors[stationOf(p)];
      w.im[p] *= factors[stationOf(p)];
    }
    spent.forEach((share, q) => (prices.power[q] *= Math.max(0.2, Math.min(5, share)) ** this.pace));
  }

  /** Prices move less and less, or subcarriers would go back and forth. */
  private get pace(): number {
    return Math.min(1, 4 / Math.max(1, this.rounds) ** 0.75);
  }

  private nats(): number {
    const { links } = this;
    let nats = 0;
    for (let l = 0; l < links.subcarriers; l++) {
      links.measure(l);
      nats += links.nats(this.prices.weights);
    }
    return nats;
  }

  /** v ← the phases of gradient + damping·v, with more damping until that gains. */
  private turnPhases(): void {
    const { links } = this;
    const { re, im } = links.phaseGradient(this.w, this.prices.weights);
    const size = re.reduce((sum, part, m) => sum + Math.hypot(part, im[m]), 0) / re.length;
    const before = this.nats();
    for (let attempt = 0; attempt < 3 && size > 0; attempt++, this.damping *= 4) {
      const v = scaled(this.damping * size, this.v);
      for (let m = 0; m < re.length; m++) {
        const angle = Math.atan2(v.im[m] + im[m], v.re[m] + re[m]);
        [v.re[m], v.im[m]] = [Math.cos(angle), Math.sin(angle)];
      }
      links.setPhases(v);
      this.sendAll();
      if (this.nats() < before) continue;
      [this.v, this.damping] = [v, Math.max(0.01, this.damping / 2)];
      return;
    }
    this.resume();
  }

  private bits(): number[] {
    const { links } = this;
    const { users, symbolsPerFrame, rateModel } = links.network.problem;
    const sinrs = users.map(() => new Float64Array(links.subcarriers));
    for (let l = 0; l < links.subcarriers; l++) {
      links.measure(l);
      sinrs.forEach((own, k) => (own[l] = links.signal[k] / links.disturbance[k]));
    }
    return users.map(({ errorProbability }, k) =>
      Math.max(0, packetBits(sinrs[k], symbolsPerFrame, errorProbability, rateModel)),
    );
  }

  /** The objective at full power. Where power is to be saved, that is judged by the users' geometric mean of bits. */
  private valueOf(bits: readonly number[]): number {
    const { objective, weights } = this.links.network;
    if (objective.readsPower) return Math.exp(total(bits.map(Math.log1p)) / bits.length);
    return objective.value({ bits: (k) => bits[k], power: 1 }, weights);
  }

  private scoreOf(bits: readonly number[]): number {
    const costs = this.links.network.problem.users.map(({ minBits }, k) => {
      const cost = bits[k] < minBits / 2 ? SHORTFALL_COST.far : SHORTFALL_COST.near;
      return cost * Math.max(1, this.prices.weights[k]) * Math.max(0, minBits - bits[k]);
    });
    return this.valueOf(bits) - total(costs);
  }

  /** Moves each weight toward the objective's slope in that user's bits, or above it while the floor is missed. */
  private reweigh(bits: readonly number[]): void {
    const { weights } = this.prices;
    const value = this.valueOf(bits);
    const slopes = bits.map((own, k) => this.valueOf(bits.with(k, own + 1)) - value);
    const steepest = Math.max(...slopes) || 1;
    this.links.network.problem.users.forEach(({ minBits }, k) => {
      const toSlope = Math.log(Math.max(LEAST_WEIGHT, slopes[k] / steepest) / weights[k]) / WEIGHT_STEP;
      const toFloor = minBits > 0 ? 1 - bits[k] / minBits : -1;
      weights[k] *= Math.exp(WEIGHT_STEP * this.pace * Math.max(-1, Math.min(1, Math.max(toSlope, toFloor))));
    });
  }
}
