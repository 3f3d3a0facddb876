import type { Move } from './moves.js';

/** Shares the work among kinds of move in proportion to one more than the successes of each. */
export class MoveChoice {
  private readonly records: { readonly move: Move; successes: number; work: number }[];

  constructor(moves: readonly Move[]) {
    this.records = moves.map((move) => ({ move, successes: 1, work: 0 }));
  }

  /** The work that all kinds have taken, over the root of their successes, which keeps a lean spell from starving them. */
  get workForSuccess(): number {
    const total = (part: 'work' | 'successes'): number =>
      this.records.reduce((sum, record) => sum + record[part], 0);
    return total('work') / Math.sqrt(total('successes') - this.records.length + 3);
  }

  next(): Move {
    return this.records.reduce((a, b) => (b.work / b.successes < a.work / a.successes ? b : a)).move;
  }

  report(move: Move, work: number, success: number): void {
    for (const record of this.records.filter((one) => one.move === move)) {
      record.work += work;
      record.successes += success;
    }
  }
}
