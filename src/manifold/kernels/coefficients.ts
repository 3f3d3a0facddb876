import type { CoefficientWriter } from '../../problem/surfaces/form.js';
import type { Layout } from './layout.js';
import { Field } from './loops/table.js';
import type { Vector } from './points.js';

/** How each coefficient differs from the one last cascaded. They are numbered side·M + element, as the phases are. */
export interface CoefficientChanges {
  /** What that does to the function last differentiated, to first order. */
  readonly linear: Float64Array;
  /** The mean of |Δφ|² over the subcarriers. */
  readonly squared: Float64Array;
  /** Δφ, [1 or L, sides·M], with real and imaginary parts in turn. */
  readonly values: Float64Array;
}

/** From a point's variables to the surface's coefficients φ, and back. */
export class Coefficients implements CoefficientWriter {
  /** The coefficients on one subcarrier. */
  readonly count: number;
  private readonly elements: number;
  private readonly lanes: number;
  private readonly phasors: number;
  private readonly values: number;
  private readonly tangents: number;
  private variables = 0;

  constructor(private readonly layout: Layout) {
    const { surface, problem, lanes, coefficientBlocks } = layout;
    this.elements = problem.dimensions.elements;
    this.count = surface.sides * this.elements;
    this.lanes = lanes;
    [this.phasors, this.values, this.tangents] = [Field.Phasors, Field.Coefficients, Field.Tangents].map(
      (array) => layout.offsetOf(array),
    );
    const { table } = surface;
    if (!table) return;
    const [rows, columns] = table.shape;
    const memory = layout.view(Field.StateTable);
    for (let row = 0; row < rows; row++) {
      for (let l = 0; l < coefficientBlocks * lanes; l++) {
        const at = 2 * lanes * coefficientBlocks * row + layout.complexAt(l, 1, 0);
        memory[at] = table.re[row * columns + (l % columns)];
        memory[at + lanes] = table.im[row * columns + (l % columns)];
      }
    }
  }

  /** Sets φ and its derivatives from a point's variables. */
  setAt(point: Vector): void {
    const { loops, surface, settingOffset } = this.layout;
    if (!surface.table) loops.setPhasors(point);
    this.variables = point / 8 + settingOffset;
    surface.write?.(this);
  }

  /** Sets φ = exp(jθ) from a point's phases, whatever the surface can do. */
  setLossless(point: Vector): void {
    const { layout, phasors, values } = this;
    const length = 2 * this.lanes * this.count;
    layout.loops.setPhasors(point);
    for (let b = 0; phasors !== values && b < layout.coefficientBlocks; b++)
      layout.heap.f64.copyWithin(values + b * length, phasors, phasors + length);
  }

  /** The slope c in one coefficient, as last found: the function changes by Re(c·dφ) if all subcarriers share dφ. */
  slope(index: number): [re: number, im: number] {
    const { layout, lanes, count } = this;
    const slopes = layout.offsetOf(Field.CoefficientSlopes);
    let [re, im] = [0, 0];
    for (let l = 0; l < layout.coefficientBlocks * lanes; l++) {
      const at = slopes + layout.complexAt(l, count, index);
      re += layout.heap.f64[at];
      im += layout.heap.f64[at + lanes];
    }
    return [re, im];
  }

  /** Adds the slopes in the variables to a gradient, and returns about the sum of the curvatures in the phases. */
  pullBack(gradient: Vector): number {
    return this.layout.loops.addVariableSlopes(gradient);
  }

  /** Sets φ from another point's variables, and compares it with the φ of the point last differentiated. */
  changesAt(point: Vector): CoefficientChanges {
    const { layout, lanes, count } = this;
    const memory = layout.heap.f64;
    const columns = layout.isWideband ? layout.problem.dimensions.subcarriers : 1;
    const [before, slopes] = [Field.CascadedCoefficients, Field.CoefficientSlopes].map((array) =>
      layout.offsetOf(array),
    );
    const all = new Float64Array((2 + 2 * columns) * count);
    const [linear, squared, values] = [
      all.subarray(0, count),
      all.subarray(count, 2 * count),
      all.subarray(2 * count),
    ];
    this.setAt(point);
    for (let l = 0; l < Math.max(columns, lanes); l++) {
      for (let i = 0, at = layout.complexAt(l, count, 0); i < count; i++, at += 2 * lanes) {
        const re = memory[this.values + at] - memory[before + at];
        const im = memory[this.values + at + lanes] - memory[before + at + lanes];
        linear[i] += re * memory[slopes + at] - im * memory[slopes + at + lanes];
        if (l >= columns) continue;
        squared[i] += (re * re + im * im) / columns;
        values[2 * (l * count + i)] = re;
        values[2 * (l * count + i) + 1] = im;
      }
    }
    return { linear, squared, values };
  }

  variable(index: number): number {
    return this.layout.heap.f64[this.variables + index];
  }

  cos(index: number): number {
    return this.layout.heap.f64[this.phasors + 2 * this.lanes * index];
  }

  sin(index: number): number {
    return this.layout.heap.f64[this.phasors + (2 * index + 1) * this.lanes];
  }

  set(side: number, element: number, re: number, im: number): void {
    this.write(this.values, side * this.elements + element, re, im);
  }

  setDerivative(own: number, side: number, element: number, re: number, im: number): void {
    this.write(this.tangents, own * this.count + side * this.elements + element, im, -re);
  }

  mix(element: number, base: number, from: number, to: number, w: Float64Array): void {
    this.layout.loops.mixStates(element, base, from, to, w[0], w[1], w[2], w[3], w[4], w[5], w[6], w[7]);
  }

  private write(array: number, index: number, re: number, im: number): void {
    const { lanes } = this;
    const memory = this.layout.heap.f64;
    const at = array + 2 * lanes * index;
    memory[at] = memory[at + lanes - 1] = re;
    memory[at + lanes] = memory[at + 2 * lanes - 1] = im;
  }
}
