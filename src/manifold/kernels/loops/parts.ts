// A large problem's blocks are cut into parts, and a kernel that loops over blocks does only the selected part. The cut
// depends on the problem alone, so sums over the parts come out the same on any number of threads.
import { type Int } from './lanes.js';
import { Field, field } from './table.js';

// Each thread has its own instance of the kernels, and so its own copy of these.
let part: Int = 0;
let thread: Int = 0;

export function selectPart(index: Int, onThread: Int): void {
  part = index;
  thread = onThread;
}

// @inline
export function selectedPart(): Int {
  return part;
}

// @inline
export function firstBlock(): Int {
  return (part * field(Field.Blocks)) >> field(Field.PartBits);
}

// @inline
export function endBlock(): Int {
  return ((part + 1) * field(Field.Blocks)) >> field(Field.PartBits);
}

/** This thread's copy of `Scratch`, `RowScratch` or `ErrorScratch`. */
// @inline
export function scratch(name: Field): Int {
  return field(name) + thread * field(Field.ScratchBytes);
}
