import type { Merit } from './merit.js';
import type { Address } from './network.js';

/** The best feasible point that a search has passed, or else the least violating. */
export class Incumbent {
  readonly point: Float64Array;
  /** Counts the changes of `point`. */
  version = 0;
  /** How far inside its bounds a point must be to count, which covers rounding. */
  safety = 0;
  private objective = 0;
  private violation = Infinity;

  constructor(private readonly merit: Merit) {
    this.point = new Float64Array(merit.network.pointLength);
  }

  get isFeasible(): boolean {
    return this.violation === 0;
  }

  /** Whether it is feasible and delivers something. */
  get isUseful(): boolean {
    return (
      this.isFeasible && (this.objective > 0 || this.merit.users.weights.every((weight) => weight === 0))
    );
  }

  /** Lets any point replace this one. */
  forget(): void {
    this.violation = Infinity;
  }

  /** How far the point last measured is from feasible. A custom constraint is judged by its exact check. */
  presentViolation(): number {
    return this.builtInViolation() + this.merit.customs.missedBy();
  }

  /** Considers the point last measured. */
  offer(point: Address): void {
    const { merit } = this;
    // Custom checks are slow, so they wait until the rest has passed.
    if (!this.isBeatenBy(this.builtInViolation())) return;
    const violation = this.presentViolation();
    if (!this.isBeatenBy(violation)) return;
    this.point.set(merit.network.view(point));
    this.version++;
    this.objective = merit.objective;
    this.violation = violation;
  }

  private builtInViolation(): number {
    const { penalties, customs } = this.merit;
    return penalties.violation(this.safety, penalties.shortfalls.length - customs.count);
  }

  private isBeatenBy(violation: number): boolean {
    return (
      violation < this.violation || (violation === this.violation && this.merit.objective > this.objective)
    );
  }
}
