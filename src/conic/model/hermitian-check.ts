import { InputError } from '../../input/error.js';
import { isRoundingMismatch } from '../../linalg/hermitian.js';
import { forEachPacked } from '../../linalg/square-matrices.js';
import { combine, type Terms } from './expression.js';

/** The key of an expression's constant among its variables. */
const CONSTANT = -1;

function forEachTerm(
  { constant, variables, coefficients }: Terms,
  visit: (key: number, value: number) => void,
): void {
  visit(CONSTANT, constant);
  for (let p = 0; p < variables.length; p++) visit(variables[p], coefficients[p]);
}

/** The largest coefficient of each variable among some entries. */
function sizesOf(entries: readonly Terms[]): Map<number, number> {
  const sizes = new Map<number, number>();
  for (const entry of entries) {
    forEachTerm(entry, (key, value) => sizes.set(key, Math.max(sizes.get(key) ?? 0, Math.abs(value))));
  }
  return sizes;
}

/** Each variable has units of its own, so the matrix of its coefficients is judged alone, and so is the constants'. */
export function checkHermitian(parts: readonly (readonly Terms[])[][], name: string): void {
  const largest = sizesOf(parts.flat(2));
  const diagonals = parts[0].map((row, i) => sizesOf([row[i]]));
  forEachPacked(diagonals.length, false, (i, j) => {
    const pair = sizesOf(parts.flatMap((part) => [part[i][j], part[j][i]]));
    parts.forEach((part, imaginary) => {
      const mismatches = new Map<number, number>();
      forEachTerm(combine([part[i][j], part[j][i]], [1, imaginary ? 1 : -1]), (key, value) =>
        mismatches.set(key, (mismatches.get(key) ?? 0) + value),
      );
      for (const [key, mismatch] of mismatches) {
        const [own, first, second, most] = [pair, diagonals[i], diagonals[j], largest].map(
          (of) => of.get(key) ?? 0,
        );
        if (isRoundingMismatch(Math.abs(mismatch), Math.max(own, Math.sqrt(first) * Math.sqrt(second)), most))
          continue;
        const path = `${name}.${imaginary ? 'im' : 're'}[${j}][${i}]`;
        throw new InputError('invalid-value', path, `must be ${imaginary ? 'minus ' : ''}entry [${i}][${j}]`);
      }
    });
  });
}
