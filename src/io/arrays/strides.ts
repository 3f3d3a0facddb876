import { entryCount } from '../../problem/tensor.js';

/** How far apart in storage the neighbours along each axis are. */
export function stridesOf(shape: readonly number[], columnMajor: boolean): number[] {
  return shape.map((_, axis) => entryCount(columnMajor ? shape.slice(0, axis) : shape.slice(axis + 1)));
}

/** Visits a shape's entries in row-major order, with each one's index in that order and its position under `strides`. */
export function forEachEntry(
  shape: readonly number[],
  strides: readonly number[],
  first: number,
  visit: (index: number, position: number) => void,
): void {
  let index = 0;
  const walk = (axis: number, position: number): void => {
    if (axis === shape.length) visit(index++, position);
    else for (let i = 0; i < shape[axis]; i++) walk(axis + 1, position + i * strides[axis]);
  };
  walk(0, first);
}
