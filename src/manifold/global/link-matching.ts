// Which stations should serve which users through the surface. Each link's amplitude is taken to be the overlap of the
// phases with that link's own pattern, which is so in line of sight. A set of links is then worth what their patterns
// keep once the patterns of the links across them have been projected out.
import { total } from '../../linalg/vectors.js';
import { scratchDoubles } from '../../problem/scratch.js';
import type { Model } from '../model/model.js';
import { type AlignedPhases, phasorsOf } from './aligned-phases.js';
import { MatchedPhases, nullDepthOf } from './matched-phases.js';

/** The most links in a matching. */
const MAX_SIZE = 5;
/** Matchings are made among this many of the strongest stations and users. */
const MOST = { stations: 8, users: 24 };
/** The matchings that are extended, for each link in them. There are fewer where valuing them is dear beside a step. */
const WIDTH = { least: 2, most: 12, costOfValue: 200 };
/** The share of its aligned gain that phases of unit modulus give a blend of patterns. */
const BLEND_EFFICIENCY = 0.8;

/** Links from different stations to different users. Link k·Q + q runs from station q to user k. */
export type Matching = readonly number[];

interface Valued {
  readonly links: Matching;
  readonly value: number;
}

/** The indices of the `count` highest values, in their own order. */
function highest(values: readonly number[], count: number): number[] {
  const kept = [...values.keys()].sort((a, b) => values[b] - values[a]).slice(0, count);
  return kept.sort((a, b) => a - b);
}

export class LinkMatchings {
  private readonly stations: number;
  /** The links among the strongest stations and users, and each one's place in that list. */
  private readonly links: number[];
  private readonly places: Map<number, number>;
  /** Those that masks leave open. */
  private readonly open: number[];
  /** pᵢᴴ·pⱼ/M for the patterns of every two of them, with real and imaginary parts in turn. NaN until it is needed. */
  private readonly overlaps: Float64Array;
  /** The Cholesky factor of the overlaps among the cross links, and below it a row for each matched link. */
  private readonly rows: Float64Array;

  constructor(
    private readonly model: Model,
    private readonly aligned: AlignedPhases,
  ) {
    const { channels, problem } = model.network;
    const { stations: Q, users: K, subcarriers: L } = problem.dimensions;
    const gains = new Float64Array(L * Q);
    const strengths = Array.from(model.objective.weights, (weight, k) => {
      channels.stationGains(k, gains);
      return Array.from({ length: Q }, (_, q) =>
        gains.some((gain, i) => i % Q === q && gain > 0)
          ? weight * channels.meanGains(k * Q + q).reflected
          : 0,
      );
    });
    const stations = highest(
      strengths[0].map((_, q) => total(strengths.map((row) => row[q]))),
      MOST.stations,
    );
    this.stations = Q;
    this.links = highest(strengths.map(total), MOST.users).flatMap((k) => stations.map((q) => k * Q + q));
    this.places = new Map(this.links.map((link, place) => [link, place]));
    this.open = this.links.filter((link) => strengths[Math.floor(link / Q)][link % Q] > 0);
    this.overlaps = scratchDoubles(2 * this.links.length ** 2).fill(NaN);
    this.rows = scratchDoubles(2 * Math.min(MAX_SIZE, Q, K) ** 4);
  }

  /** The links' aligned gain over the M times their mean gain that a pure line of sight would give. */
  lineOfSightShare(): number {
    const { channels, problem } = this.model.network;
    const { subcarriers: L, elements: M } = problem.dimensions;
    const aligned = total(this.open.map((link) => this.aligned.toLink(link).alignedSnr));
    return (L * aligned) / (M * total(this.open.map((link) => channels.meanGains(link).reflected))) || 0;
  }

  /** The most promising matchings of all sizes, best first, by a beam search. */
  best(): Matching[] {
    const affordable = this.model.network.stepCost / (WIDTH.costOfValue * this.open.length);
    const width = Math.min(Math.max(WIDTH.least, Math.floor(affordable)), WIDTH.most);
    const found: Valued[] = [];
    let level: Valued[] = [{ links: [], value: 0 }];
    for (let size = 1; size <= MAX_SIZE && level.length > 0; size++) {
      const extended = new Map<string, Valued>();
      for (const { links: before } of level) {
        for (const links of this.extensions(before)) {
          const key = String(links);
          if (!extended.has(key)) extended.set(key, { links, value: this.valueOf(links) });
        }
      }
      level = [...extended.values()].sort((a, b) => b.value - a.value).slice(0, Math.max(size, 2) * width);
      found.push(...level);
    }
    return found.sort((a, b) => b.value - a.value).map(({ links }) => links);
  }

  /** The matchings that have any link in place of one of these. */
  neighbours(matching: Matching): Matching[] {
    return matching.flatMap((link) => this.extensions(matching.filter((other) => other !== link)));
  }

  /** The best phases that this many random turns between a matching's patterns lead to, and their value. */
  aim(matching: Matching, tries: number): { phases: number[]; value: number } {
    const { model, aligned, stations: Q } = this;
    const links = matching.map((link) => ({
      own: aligned.toLink(link),
      weight: model.objective.weights[Math.floor(link / Q)],
      cross: matching
        .filter((from) => from !== link)
        .map((from) => aligned.toLink(link - (link % Q) + (from % Q))),
    }));
    const optimiser = new MatchedPhases(links, model.network.patterns);
    for (let i = 0; i < tries; i++) optimiser.tryFrom(phasorsOf(aligned.randomPhases(matching.length)));
    return optimiser.result;
  }

  /** The matchings with one more link, each in ascending order. */
  private extensions(matching: Matching): Matching[] {
    const Q = this.stations;
    const sharesAnEnd = (a: number, b: number): boolean => a % Q === b % Q || a - (a % Q) === b - (b % Q);
    return this.open
      .filter((link) => !matching.some((other) => sharesAnEnd(link, other)))
      .map((link) => [...matching, link].sort((a, b) => a - b));
  }

  /** The weighted nats on a subcarrier, if the matched links share the surface evenly. */
  private valueOf(matching: Matching): number {
    const { model, aligned } = this;
    const kept = this.factor(this.crossLinks(matching), matching);
    const share = matching.length > 1 ? BLEND_EFFICIENCY / matching.length : 1;
    let value = 0;
    matching.forEach((link, i) => {
      const { alignedSnr, scatteredSnr } = aligned.toLink(link);
      const weight = model.objective.weights[Math.floor(link / this.stations)];
      value += weight * Math.log1p(share * kept[i] * alignedSnr + scatteredSnr);
    });
    return value;
  }

  /** From each matched station to the other matched users. */
  private crossLinks(matching: Matching): number[] {
    const Q = this.stations;
    const cross: number[] = [];
    for (const to of matching)
      for (const from of matching) if (from !== to) cross.push(to - (to % Q) + (from % Q));
    return cross;
  }

  /** Fills `rows`, and returns the share of each matched link's pattern that the projection keeps. */
  private factor(cross: readonly number[], matching: Matching): number[] {
    const { rows, overlaps } = this;
    const all = [...cross, ...matching];
    const [n, order] = [cross.length, all.length];
    const kept: number[] = [];
    for (let i = 0; i < order; i++) {
      const row = 2 * i * order;
      let rest = 1;
      for (let j = 0; j < Math.min(i, n); j++) {
        const [at, other] = [this.overlapAt(all[i], all[j]), 2 * j * order];
        let re = overlaps[at];
        let im = overlaps[at + 1];
        for (let c = 0; c < 2 * j; c += 2) {
          re -= rows[row + c] * rows[other + c] + rows[row + c + 1] * rows[other + c + 1];
          im -= rows[row + c + 1] * rows[other + c] - rows[row + c] * rows[other + c + 1];
        }
        rows[row + 2 * j] = re /= rows[other + 2 * j];
        rows[row + 2 * j + 1] = im /= rows[other + 2 * j];
        rest -= re * re + im * im;
      }
      if (i >= n) kept.push(Math.max(0, rest));
      else rows[row + 2 * i] = Math.sqrt(Math.max(0, rest) + nullDepthOf(this.aligned.toLink(all[i])));
    }
    return kept;
  }

  private overlapAt(first: number, second: number): number {
    const { overlaps, aligned } = this;
    const [row, column] = [this.places.get(first) as number, this.places.get(second) as number];
    const at = 2 * (row * this.links.length + column);
    if (!Number.isNaN(overlaps[at])) return at;
    const [a, b] = [aligned.toLink(first).pattern, aligned.toLink(second).pattern];
    const M = this.model.network.problem.dimensions.elements;
    let re = 0;
    let im = 0;
    for (let i = 0; i < a.length; i += 2) {
      re += a[i] * b[i] + a[i + 1] * b[i + 1];
      im += a[i] * b[i + 1] - a[i + 1] * b[i];
    }
    const mirror = 2 * (column * this.links.length + row);
    overlaps[at] = overlaps[mirror] = re / M;
    overlaps[at + 1] = im / M;
    overlaps[mirror + 1] = -im / M;
    return at;
  }
}
