import { TURN, wrapPhase } from '../phases.js';
import { type ComplexTensor, zeroTensor } from '../tensor.js';
import { type Constellation, constellationOf } from './constellation.js';
import type { CoefficientWriter, Grid } from './form.js';

/** A local search tries this many of the nearest states: where all are corners, and where some lie inside. */
const NEAREST = { corners: 2, inside: 4 };

/** The part of the curve from one corner to the next. */
interface Arc {
  readonly from: number;
  readonly to: number;
  readonly start: number;
  readonly width: number;
  /** exp(−j·width) */
  readonly backCos: number;
  readonly backSin: number;
  /** The two corners, and the states inside the hull whose angles lie between theirs. */
  readonly states: number[];
}

/**
 * A smooth closed curve through measured states, on which a descent can move before it rounds to them.
 *
 * With c the states' mean, the curve at the angle θ between the corners c + ψ₁ at θ₁ and c + ψ₂ at θ₂ is
 * c + (1 − t)·ψ₁·exp(j(θ − θ₁)) + t·ψ₂·exp(j(θ − θ₂)), where t rises smoothly from 0 to 1. Even phases give the unit circle.
 * An element that has been put in state s carries the label s + 1, which shifts its curve through that state.
 */
export class StateCurve implements Grid {
  readonly levels: number;
  readonly step: number;
  readonly meanGain: number;
  /** Rows 0 to S − 1 are the ψ, and row S + label is c with that label's shift. */
  readonly table: ComplexTensor;
  private readonly constellation: Constellation;
  private readonly arcs: Arc[];
  private readonly knownNeighbours: number[][] = [];
  private readonly weights = new Float64Array(8);

  constructor(
    states: ComplexTensor,
    private readonly elements: number,
  ) {
    const { centre, offsets, points, angles, corners } = (this.constellation = constellationOf(states));
    const [S, columns] = offsets.shape;
    this.levels = S;
    this.step = TURN / corners.length;
    this.meanGain =
      corners.reduce((sum, s) => sum + points.re[s] ** 2 + points.im[s] ** 2, 0) / corners.length;
    this.arcs = corners.map((from, i) => {
      const to = corners[(i + 1) % corners.length];
      const width = wrapPhase(angles[to] - angles[from]) || TURN;
      return {
        from,
        to,
        start: angles[from],
        width,
        backCos: Math.cos(width),
        backSin: -Math.sin(width),
        states: [to],
      };
    });
    const table = (this.table = zeroTensor([2 * S + 1, columns]));
    for (const part of ['re', 'im'] as const) {
      table[part].set(offsets[part]);
      table[part].set(centre[part], S * columns);
    }
    angles.forEach((angle, s) => {
      const arc = this.weighAt(angle);
      arc.states.push(s);
      for (let l = 0; l < columns; l++) {
        const [re, im] = this.mixed(offsets, arc, l, 0);
        table.re[(S + s + 1) * columns + l] = states.re[s * columns + l] - re;
        table.im[(S + s + 1) * columns + l] = states.im[s * columns + l] - im;
      }
    });
  }

  angleOf(level: number): number {
    return this.constellation.angles[level];
  }

  put(variables: Float64Array, element: number, level: number): void {
    variables[element] = this.angleOf(level);
    variables[this.elements + element] = level + 1;
  }

  levelOf(variables: ArrayLike<number>, element: number): number {
    const labelled = variables[this.elements + element] - 1;
    if (variables[element] === this.angleOf(labelled)) return labelled;
    const { points } = this.constellation;
    const arc = this.weighAt(variables[element]);
    const [re, im] = this.mixed(points, arc, 0, 0);
    const gaps = arc.states.map((s) => (points.re[s] - re) ** 2 + (points.im[s] - im) ** 2);
    return arc.states[gaps.indexOf(Math.min(...gaps))];
  }

  neighbours(level: number): readonly number[] {
    return (this.knownNeighbours[level] ??= this.findNeighbours(level));
  }

  write(out: CoefficientWriter): void {
    for (let m = 0; m < this.elements; m++) {
      const { from, to } = this.weighAt(out.variable(m));
      out.mix(m, this.levels + out.variable(this.elements + m), from, to, this.weights);
    }
  }

  /** The phase of an element's coefficient on the first subcarrier, and its slope in the element's angle. */
  firstPhase(variables: Float64Array, element: number): { phase: number; slope: number } {
    const { table } = this;
    const arc = this.weighAt(variables[element]);
    const base = (this.levels + variables[this.elements + element]) * table.shape[1];
    const [[x, y], [dx, dy]] = [0, 4].map((first) => this.mixed(table, arc, 0, first));
    const [re, im] = [table.re[base] + x, table.im[base] + y];
    return { phase: wrapPhase(Math.atan2(im, re)), slope: (re * dy - im * dx) / (re * re + im * im + 1e-12) };
  }

  /** Finds an angle's arc, and sets `weights` to the factors of its two corners and then their derivatives. */
  private weighAt(angle: number): Arc {
    const { arcs, weights } = this;
    const wrapped = wrapPhase(angle);
    let low = -1;
    for (let high = arcs.length; high - low > 1;) {
      const middle = (low + high) >> 1;
      if (arcs[middle].start <= wrapped) low = middle;
      else high = middle;
    }
    const arc = arcs[low < 0 ? arcs.length - 1 : low];
    const along = wrapped - arc.start + (low < 0 ? TURN : 0);
    const share = along / arc.width;
    const blend = share * share * (3 - 2 * share);
    const slope = (6 * share * (1 - share)) / arc.width;
    const cos = along === 0 ? 1 : Math.cos(along);
    const sin = along === 0 ? 0 : Math.sin(along);
    const toCos = cos * arc.backCos - sin * arc.backSin;
    const toSin = cos * arc.backSin + sin * arc.backCos;
    weights[0] = (1 - blend) * cos;
    weights[1] = (1 - blend) * sin;
    weights[2] = blend * toCos;
    weights[3] = blend * toSin;
    weights[4] = -slope * cos - weights[1];
    weights[5] = -slope * sin + weights[0];
    weights[6] = slope * toCos - weights[3];
    weights[7] = slope * toSin + weights[2];
    return arc;
  }

  /** The arc's two corners in one column of `rows`, times the two weights from `first` on. */
  private mixed({ shape, re, im }: ComplexTensor, arc: Arc, column: number, first: number): [number, number] {
    const { weights } = this;
    const [a, b] = [arc.from * (shape[1] ?? 1) + column, arc.to * (shape[1] ?? 1) + column];
    return [
      weights[first] * re[a] -
        weights[first + 1] * im[a] +
        weights[first + 2] * re[b] -
        weights[first + 3] * im[b],
      weights[first] * im[a] +
        weights[first + 1] * re[a] +
        weights[first + 2] * im[b] +
        weights[first + 3] * re[b],
    ];
  }

  /** The nearest states, and the corners on either side, which may lie across a wide gap. */
  private findNeighbours(level: number): number[] {
    const { offsets, corners, angles } = this.constellation;
    const columns = offsets.shape[1];
    const distances = angles.map((_, s) => {
      let sum = 0;
      for (let a = s * columns, b = level * columns; a < (s + 1) * columns; a++, b++)
        sum += (offsets.re[a] - offsets.re[b]) ** 2 + (offsets.im[a] - offsets.im[b]) ** 2;
      return sum;
    });
    const nearest = [...angles.keys()]
      .filter((s) => distances[s] > 0)
      .sort((a, b) => distances[a] - distances[b])
      .slice(0, corners.length === this.levels ? NEAREST.corners : NEAREST.inside);
    const beside = this.arcs.flatMap(({ from, to, states }) => (states.includes(level) ? [from, to] : []));
    return [...new Set([...nearest, ...beside])].filter((s) => distances[s] > 0);
  }
}
