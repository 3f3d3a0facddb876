import { compiledConstraints, type CompiledConstraints } from '../../problem/constraints/compile.js';
import { type CheckedSmoothValue, customMargin, smoothValue } from '../../problem/constraints/custom.js';
import type { SurfaceForm } from '../../problem/surfaces/form.js';
import type { Allocation } from '../../problem/types.js';
import type { Network } from '../kernels/network.js';
import type { Vector } from '../kernels/points.js';

/** The constraints written in code. Each is divided by its slope, so that its shortfall is a distance to its bound. */
export class CustomConstraints {
  private readonly constraints: CompiledConstraints['custom'];
  private readonly units: number[] = [];
  /** How far above 0 each smooth form must be for its exact check to pass. */
  private readonly offsets: number[];
  private allocation?: Allocation;
  private values: CheckedSmoothValue[] = [];

  constructor(
    private readonly network: Network,
    private readonly surface: SurfaceForm,
  ) {
    this.constraints = compiledConstraints(network.problem).custom;
    this.offsets = this.constraints.map(() => 0);
  }

  get count(): number {
    return this.constraints.length;
  }

  /** Returns the shortfalls. */
  measure(allocation: Allocation): number[] {
    const { network } = this;
    this.allocation = allocation;
    this.values = this.constraints.map((constraint) => smoothValue(constraint, allocation, network.problem));
    if (this.units.length === 0) this.rescale();
    return this.values.map(({ value }, i) => (this.offsets[i] - value) / this.units[i]);
  }

  /** Takes each unit from the point last measured: the value's change for a radian, or for a doubling of the beams. */
  rescale(): void {
    const squares = (sum: number, x: number): number => sum + x * x;
    const energy = (beams?: Allocation['beamformers']): number =>
      beams ? beams.re.reduce(squares, 0) + beams.im.reduce(squares, 0) : 0;
    const power = energy(this.allocation?.beamformers);
    this.values.forEach(({ value, settingSlopes, beamGradient }, i) => {
      const slope = Math.sqrt(
        Object.values(settingSlopes).flat().reduce(squares, 0) + power * energy(beamGradient),
      );
      // Where the slope all but vanishes, it says nothing of the distance.
      this.units[i] = Math.max(slope, 1e-3 * Math.abs(value)) || this.units[i] || 1;
    });
  }

  /** How far the exact checks are missed in all at the point last measured, in the units of the shortfalls. */
  missedBy(): number {
    return this.misses().reduce((sum, miss, i) => sum + miss / this.units[i], 0);
  }

  /** Where a smooth form is content but its check is not, asks for that much more of it. */
  tighten(): void {
    this.misses().forEach((miss, i) => {
      const { value } = this.values[i];
      if (miss > 0 && value >= this.offsets[i]) this.offsets[i] = value + miss;
    });
  }

  /** These are constraints `first` onward of the `source` of prices. */
  addGradient(
    point: Vector,
    gradient: Vector,
    source: { price(i: number): number },
    first: number,
    withSurface: boolean,
  ): void {
    const { problem, points } = this.network;
    const slopes = points.settings(gradient);
    this.values.forEach(({ settingSlopes, beamGradient }, i) => {
      const factor = -source.price(first + i) / this.units[i];
      if (withSurface) this.surface.addSlopes(slopes, factor, settingSlopes, points.settings(point));
      if (beamGradient)
        points.addBeams(gradient, beamGradient, (q) => factor * Math.sqrt(problem.maxPowerW[q]));
    });
  }

  private misses(): number[] {
    const { allocation, network } = this;
    if (!allocation) return [];
    return this.constraints.map((one) =>
      Math.max(0, -one.tolerance - customMargin(one, allocation, network.problem)),
    );
  }
}
