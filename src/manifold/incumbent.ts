import type { Merit } from './merit.js';
import type { Address } from './network.js';

/** The best feasible point that a search has passed, or else the least violating. */
export class Incumbent {
  readonly point: Float64Array;
  /** Counts the changes of `point`. */
  version = 0;
  objective = 0;
  violation = Infinity;
  /** How far inside its bounds a point must be to count, which covers the rounding of the channels. */
  safety = 0;

  constructor(private readonly merit: Merit) {
    this.point = new Float64Array(merit.network.pointLength);
  }

  get isFeasible(): boolean {
    return this.violation === 0;
  }

  /** Considers the point last measured. */
  offer(point: Address): void {
    const { merit } = this;
    const { penalties, customs } = merit;
    let violation = penalties.violation(this.safety, penalties.shortfalls.length - customs.count);
    if (!this.isBeatenBy(violation)) return;
    if (customs.count > 0) violation += customs.missedBy(point);
    if (!this.isBeatenBy(violation)) return;
    this.point.set(merit.network.view(point));
    this.version++;
    this.objective = merit.objective;
    this.violation = violation;
  }

  private isBeatenBy(violation: number): boolean {
    return (
      violation < this.violation || (violation === this.violation && this.merit.objective > this.objective)
    );
  }
}
