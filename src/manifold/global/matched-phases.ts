// Phases for a matching, in the model of ./link-matching.ts. They maximise Σ μ·ln|pᴴφ|² over the matched links'
// patterns p, with nulls on the cross links. The optimum is the angle of a sum of patterns, and Uzawa's method finds
// the cross links' weights in that sum. The turns between the matched patterns lead to different optima.
import { scratchDoubles } from '../../problem/scratch.js';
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

function copyOf(pattern: Phasors): Float64Array {
  const copy = scratchDoubles(pattern.length);
  copy.set(pattern);
  return copy;
}

export class MatchedPhases {
  private readonly patterns: Float64Array[];
  /** The cross links' patterns, made orthonormal but for the depth that their nulls need not reach. */
  private readonly nulls: Float64Array[] = [];
  /** uᴴv/M, as last found. */
  private readonly overlap = new Float64Array(2);

  constructor(
    private readonly links: readonly MatchedLink[],
    private readonly elements: number,
  ) {
    const { overlap } = this;
    this.patterns = links.map(({ own }) => copyOf(own.pattern));
    for (const link of links.flatMap(({ cross }) => cross)) {
      const rest = copyOf(link.pattern);
      for (const other of this.nulls) {
        this.findOverlap(other, rest);
        addScaled(rest, -overlap[0], -overlap[1], other);
      }
      this.findOverlap(rest, rest);
      addScaled(rest, 1 / Math.sqrt(overlap[0] + nullDepthOf(link)) - 1, 0, rest);
      this.nulls.push(rest);
    }
  }

  /** The optimum that these turns of the matched patterns lead to, and its weighted nats on a subcarrier. */
  from(turns: Phasors): { phasors: Float64Array; value: number } {
    const { links, patterns, nulls, overlap } = this;
    const [phasors, next] = [0, 1].map(() => scratchDoubles(patterns[0].length));
    const multipliers = new Array<number>(2 * nulls.length).fill(0);
    const weights = links.reduce((sum, { weight }) => sum + weight, 0);
    patterns.forEach((pattern, i) => addScaled(next, turns[2 * i], turns[2 * i + 1], pattern));
    for (let iteration = 0; iteration < ITERATIONS; iteration++) {
      setToUnitModulus(phasors, next);
      for (let at = 0; at < next.length; at++) next[at] = INERTIA * phasors[at];
      for (let i = 0; i < patterns.length; i++) {
        const pull =
          links[i].weight / (weights * Math.max(this.findOverlap(patterns[i], phasors), LEAST_GAIN));
        addScaled(next, pull * overlap[0], pull * overlap[1], patterns[i]);
      }
      for (let i = 0; i < nulls.length; i++) {
        this.findOverlap(nulls[i], phasors);
        multipliers[2 * i] += NULL_STEP * overlap[0];
        multipliers[2 * i + 1] += NULL_STEP * overlap[1];
        const re = multipliers[2 * i] + INERTIA * overlap[0];
        const im = multipliers[2 * i + 1] + INERTIA * overlap[1];
        addScaled(next, -re, -im, nulls[i]);
      }
    }
    setToUnitModulus(phasors, next);
    return { phasors, value: this.valueAt(phasors) };
  }

  /** The beams can dodge a leak about as far as scattering lets them. */
  private valueAt(phasors: Float64Array): number {
    const snrOf = ({ pattern, alignedSnr }: AlignedLink): number =>
      alignedSnr * this.findOverlap(copyOf(pattern), phasors);
    return this.links.reduce((sum, { own, weight, cross }) => {
      const disturbance = cross.reduce((noise, link) => noise + snrOf(link) / (1 + link.scatteredSnr), 1);
      return sum + weight * Math.log1p((snrOf(own) + own.scatteredSnr) / disturbance);
    }, 0);
  }

  /** Returns its squared magnitude. */
  private findOverlap(u: Float64Array, v: Float64Array): number {
    let re = 0;
    let im = 0;
    for (let at = 0; at < u.length; at += 2) {
      re += u[at] * v[at] + u[at + 1] * v[at + 1];
      im += u[at] * v[at + 1] - u[at + 1] * v[at];
    }
    this.overlap[0] = re /= this.elements;
    this.overlap[1] = im /= this.elements;
    return re * re + im * im;
  }
}

/** out += (re + j·im)·u */
function addScaled(out: Float64Array, re: number, im: number, u: Float64Array): void {
  for (let at = 0; at < u.length; at += 2) {
    const x = u[at];
    const y = u[at + 1];
    out[at] += re * x - im * y;
    out[at + 1] += re * y + im * x;
  }
}

function setToUnitModulus(out: Float64Array, u: Float64Array): void {
  for (let at = 0; at < u.length; at += 2) {
    const scale = 1 / Math.sqrt(u[at] * u[at] + u[at + 1] * u[at + 1] + 1e-200);
    out[at] = scale * u[at];
    out[at + 1] = scale * u[at + 1];
  }
}
