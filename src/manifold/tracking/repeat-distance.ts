/** The distance is a share of the channels' norm. It changes by a factor each time. */
const DISTANCE = { least: 0.01, most: 0.3, factor: 1.25 };

/**
 * When to repeat some work: each time that the channels have moved a distance. The distance is cut while the work gains
 * more than a share of the objective, and grows while it gains less.
 */
export class RepeatDistance {
  private moved = 0;
  private distance = DISTANCE.least;

  constructor(private readonly worthwhileGain: number) {}

  get isDue(): boolean {
    return this.moved > this.distance;
  }

  move(distance: number): void {
    this.moved += distance;
  }

  /** Forgets what it has learnt, once the channels have jumped. */
  restart(): void {
    this.moved = 0;
    this.distance = DISTANCE.least;
  }

  report(gain: number): void {
    const { least, most, factor } = DISTANCE;
    const changed = gain > this.worthwhileGain ? this.distance / factor : this.distance * factor;
    this.distance = Math.min(Math.max(least, changed), most);
    this.moved = 0;
  }
}
