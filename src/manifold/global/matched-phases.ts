// Phases for a matching, in the model of ./link-matching.ts. They maximise Σ μ·ln|pᴴφ|² over the matched links'
// patterns p, with nulls on the cross links. The optimum is the angle of a sum of patterns, and Uzawa's method finds
// the cross links' weights in that sum. The turns between the matched patterns lead to different optima.
import type { Pattern, Patterns } from '../kernels/patterns.js';
import type { AlignedLink, Phasors } from './aligned-phases.js';

export const ITERATIONS = 20;
/** The weights of the present phases, and of a step in the nulls' multipliers, beside the matched links' pull. */
const INERTIA = 2;
const NULL_STEP = 2;
/** A link pulls no harder than at this share of its aligned gain. */
const LEAST_GAIN = 0.02;
/** A null need be no deeper than this share of its link's aligned gain. */
const DEEPEST_NULL = 1e-4;

/** A matched link, with its user's weight, and the links to that user from the other matched stations. */
export interface MatchedLink {
  readonly own: AlignedLink;
  readonly weight: number;
  readonly cross: readonly AlignedLink[];
}

/** A cross link need only fall to the noise and to what scattering brings anyway. This is that share of its gain. */
export const nullDepthOf = ({ alignedSnr, scatteredSnr }: AlignedLink): number =>
  Math.max(DEEPEST_NULL, Math.min(1e6, (1 + scatteredSnr) / alignedSnr));

/** Only one is in use at a time, since it takes over the memory of the `patterns`. */
export class MatchedPhases {
  private readonly own: Pattern[];
  private readonly cross: Pattern[][];
  /** The cross links' patterns, made orthonormal but for the depth that their nulls need not reach. */
  private readonly nulls: Pattern[] = [];
  private readonly phasors: Pattern;
  private readonly next: Pattern;
  private readonly best: Pattern;
  private bestValue = -Infinity;

  constructor(
    private readonly links: readonly MatchedLink[],
    private readonly patterns: Patterns,
  ) {
    patterns.releaseAll();
    this.phasors = patterns.create();
    this.next = patterns.create();
    this.best = patterns.create();
    this.own = links.map(({ own }) => patterns.create(own.pattern));
    this.cross = links.map(({ cross }) => cross.map(({ pattern }) => patterns.create(pattern)));
    for (const link of links.flatMap(({ cross }) => cross)) {
      const rest = patterns.create(link.pattern);
      for (const other of this.nulls) {
        patterns.overlap(other, rest);
        patterns.combine(rest, 1, -patterns.re, -patterns.im, other);
      }
      patterns.overlap(rest, rest);
      patterns.combine(rest, 1 / Math.sqrt(patterns.re + nullDepthOf(link)), 0, 0, rest);
      this.nulls.push(rest);
    }
  }

  /** The best optimum of those tried, and its weighted nats on a subcarrier. */
  get result(): { phases: number[]; value: number } {
    return { phases: this.patterns.anglesOf(this.best), value: this.bestValue };
  }

  /** Goes to the optimum that these turns of the matched patterns lead to. */
  tryFrom(turns: Phasors): void {
    const { links, patterns, own, nulls, phasors, next } = this;
    const multipliers = new Array<number>(2 * nulls.length).fill(0);
    const weights = links.reduce((sum, { weight }) => sum + weight, 0);
    own.forEach((pattern, i) =>
      patterns.combine(next, Number(i > 0), turns[2 * i], turns[2 * i + 1], pattern),
    );
    for (let iteration = 0; iteration < ITERATIONS; iteration++) {
      patterns.normalise(phasors, next);
      patterns.combine(next, 0, INERTIA, 0, phasors);
      for (let i = 0; i < own.length; i++) {
        const pull = links[i].weight / (weights * Math.max(patterns.overlap(own[i], phasors), LEAST_GAIN));
        patterns.combine(next, 1, pull * patterns.re, pull * patterns.im, own[i]);
      }
      for (let i = 0; i < nulls.length; i++) {
        patterns.overlap(nulls[i], phasors);
        const { re, im } = patterns;
        multipliers[2 * i] += NULL_STEP * re;
        multipliers[2 * i + 1] += NULL_STEP * im;
        const x = multipliers[2 * i] + INERTIA * re;
        const y = multipliers[2 * i + 1] + INERTIA * im;
        patterns.combine(next, 1, -x, -y, nulls[i]);
      }
    }
    patterns.normalise(phasors, next);
    const value = this.value();
    if (!(value > this.bestValue)) return;
    this.bestValue = value;
    patterns.combine(this.best, 0, 1, 0, phasors);
  }

  /** The beams can dodge a leak about as far as scattering lets them. */
  private value(): number {
    const snrOf = ({ alignedSnr }: AlignedLink, pattern: Pattern): number =>
      alignedSnr * this.patterns.overlap(pattern, this.phasors);
    return this.links.reduce((sum, { own, weight, cross }, i) => {
      const disturbance = cross.reduce(
        (noise, link, j) => noise + snrOf(link, this.cross[i][j]) / (1 + link.scatteredSnr),
        1,
      );
      return sum + weight * Math.log1p((snrOf(own, this.own[i]) + own.scatteredSnr) / disturbance);
    }, 0);
  }
}
