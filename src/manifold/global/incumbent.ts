import type { SavedPoint, Vector } from '../kernels/points.js';
import type { Model } from '../model/model.js';

/** The best feasible point that a search has passed, or else the least violating. */
export class Incumbent {
  private readonly best: Vector;
  private changes = 0;
  private value = 0;
  private violation = Infinity;
  private silent = true;

  constructor(private readonly model: Model) {
    this.best = model.network.points.allocate();
  }

  get point(): SavedPoint {
    return this.model.network.points.save(this.best);
  }

  /** Counts the changes of `point`. */
  get version(): number {
    return this.changes;
  }

  get objective(): number {
    return this.value;
  }

  get isFeasible(): boolean {
    return this.violation === 0;
  }

  /** Whether it is feasible and delivers something. */
  get isUseful(): boolean {
    return this.isFeasible && !this.silent;
  }

  /** Lets any point replace it. */
  forget(): void {
    this.violation = Infinity;
    this.changes = 0;
  }

  /** Returns the point, if there is one, and lets any other replace it. */
  withdraw(): SavedPoint | undefined {
    this.violation = Infinity;
    return this.changes > 0 ? this.point : undefined;
  }

  /** Considers the point last measured. It counts as feasible if it is `safety` inside its bounds. */
  offer(point: Vector, safety: number): void {
    const { model } = this;
    const objective = model.objective.exact();
    // Custom checks are slow, so they wait until the rest has passed.
    if (!this.isBeatenBy(model.builtInViolation(safety), objective)) return;
    const violation = model.violation(safety);
    if (!this.isBeatenBy(violation, objective)) return;
    model.network.points.copy(this.best, point);
    this.changes++;
    this.value = objective;
    this.violation = violation;
    this.silent = model.objective.isSilent();
    model.objective.noteBest();
  }

  private isBeatenBy(violation: number, objective: number): boolean {
    return violation < this.violation || (violation === this.violation && objective > this.value);
  }
}
