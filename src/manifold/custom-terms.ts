import { compiledConstraints, type CompiledConstraints } from '../problem/constraints/compile.js';
import { type CheckedSmoothValue, customMargin, smoothValue } from '../problem/constraints/custom.js';
import { wrapPhase } from '../problem/allocation.js';
import type { Allocation } from '../problem/types.js';
import type { Address, Network } from './network.js';

/** The constraints written in code. Each is divided by its slope, so that its shortfall is a distance to its bound. */
export class CustomTerms {
  private readonly constraints: CompiledConstraints['custom'];
  private readonly units: number[] = [];
  private values: CheckedSmoothValue[] = [];

  constructor(private readonly network: Network) {
    this.constraints = compiledConstraints(network.problem).custom;
  }

  get count(): number {
    return this.constraints.length;
  }

  measure(point: Address, shortfalls: Float64Array): void {
    const allocation = this.allocationAt(point);
    this.values = this.constraints.map((constraint) =>
      smoothValue(constraint, allocation, this.network.problem),
    );
    this.values.forEach((smooth, i) => {
      this.units[i] ??= this.slopeOf(smooth) || Math.abs(smooth.value) || 1;
      shortfalls[i] = -smooth.value / this.units[i];
    });
  }

  /** How far the exact checks are missed in all, in the units of the shortfalls. */
  missedBy(point: Address): number {
    const allocation = this.allocationAt(point);
    return this.constraints.reduce((sum, constraint, i) => {
      const margin = customMargin(constraint, allocation, this.network.problem) + constraint.tolerance;
      return sum + Math.max(0, -margin) / this.units[i];
    }, 0);
  }

  addGradient(gradient: Address, prices: Float64Array, withPhases: boolean): void {
    const { problem, phaseOffset } = this.network;
    const slopes = this.network.view(gradient);
    this.values.forEach(({ phaseGradient, beamGradient }, i) => {
      const factor = -prices[i] / this.units[i];
      if (withPhases) phaseGradient?.forEach((slope, m) => (slopes[phaseOffset + m] += factor * slope));
      if (beamGradient)
        this.network.addBeams(slopes, beamGradient, (q) => factor * Math.sqrt(problem.maxPowerW[q]));
    });
  }

  private allocationAt(point: Address): Allocation {
    const { phases, beamformers } = this.network.toAllocation(this.network.view(point));
    return { phases: phases.map(wrapPhase), beamformers };
  }

  private slopeOf({ phaseGradient = [], beamGradient }: CheckedSmoothValue): number {
    const { maxPowerW } = this.network.problem;
    let squared = phaseGradient.reduce((sum, slope) => sum + slope * slope, 0);
    beamGradient?.re.forEach((re, i, all) => {
      squared +=
        (re * re + beamGradient.im[i] ** 2) * maxPowerW[Math.floor((i * maxPowerW.length) / all.length)];
    });
    return Math.sqrt(squared);
  }
}
