import type { Placement } from '../cones/cone.js';
import { addGram, type Entries } from './assembly.js';

const SHORT_ROW = 12;
/** With so few variables fill costs nothing, and a row multiplied out leaves no pivot of theirs at 0. */
const SMALL_PROGRAM = 150;

/** Whether rows on the same variables should be multiplied out, rather than kept as nodes. */
export function condenses({ A }: Placement, rows: number, variables: number): boolean {
  return A.columns <= SMALL_PROGRAM || variables <= SHORT_ROW || 2 * rows >= variables;
}

/** Consecutive rows F of P·A, dense on some variables, which add FᵀF to the Newton matrix in the cheaper way. */
export class RowGroup {
  /** Where to write F, row-major, before `assemble`. */
  readonly entries: number;
  private readonly clique?: Entries;
  private readonly stars: Entries[] = [];

  constructor(
    private readonly place: Placement,
    private readonly support: Int32Array,
  ) {
    const { algebra, assembly, first, count } = place;
    this.entries = algebra.heap.allocate(count * support.length);
    if (condenses(place, count, support.length)) this.clique = assembly.clique(support);
    else for (let i = 0; i < count; i++) this.stars.push(assembly.star(support, -1, first + i));
  }

  assemble(): void {
    const { algebra, count } = this.place;
    const { kernels, heap } = algebra;
    const { entries, clique } = this;
    const width = this.support.length;
    if (clique)
      addGram(
        algebra,
        { first: entries, count: width, step: 1, length: count, stride: width },
        clique,
        width,
      );
    this.stars.forEach(({ slots }, i) => {
      kernels.scatter(width, 1, entries + i * width, slots, 0);
      heap.f64[heap.i32[slots + width]] = -1;
    });
  }
}
