// The two sides of a constraint, paired entry by entry.
import { InputError } from '../../input/error.js';
import { isList } from '../../input/fields.js';
import { constantOf, difference, isExpression, readAffine, readScalar, type Terms } from './expression.js';
import { readRectangular } from './rectangular.js';

/** A side's entries, not yet read, since they may be infinite. A scalar has no shape, and stands for every entry. */
interface Side {
  readonly path: string;
  readonly shape?: readonly number[];
  readonly real: readonly unknown[];
  readonly imaginary?: readonly unknown[];
}

export const isScalar = (value: unknown): boolean =>
  typeof value !== 'object' || value === null || isExpression(value);

export const kindOf = (left: unknown, right: unknown): 'scalar' | 'vector' =>
  isScalar(left) && isScalar(right) ? 'scalar' : 'vector';

function readSide(value: unknown, path: string): Side {
  if (isScalar(value)) return { path, real: [value] };
  const list = isList(value) ? Array.from(value) : undefined;
  if (list?.every(isScalar)) return { path, shape: [list.length, 1], real: list };
  const width = isList(list?.[0]) ? list[0].length : -1;
  const real =
    list?.every((row) => isList(row) && row.length === width) &&
    list.flatMap((row) => Array.from(row as ArrayLike<unknown>));
  if (real && real.every(isScalar)) return { path, shape: [real.length / width, width], real };
  const matrix = readRectangular(value, path);
  return {
    path,
    shape: [matrix.rows, matrix.columns],
    real: matrix.real,
    imaginary: matrix.complex ? matrix.imaginary : undefined,
  };
}

/** Visits each pair of real parts, and then of any imaginary parts, with the path of each entry. */
function paired<Row>(
  left: Side,
  right: Side,
  row: (entries: readonly unknown[], paths: readonly string[]) => Row,
): Row[] {
  const sides = [left, right];
  if (left.shape && right.shape && left.shape.join() !== right.shape.join()) {
    const detail = `is ${right.shape.join(' × ')}, but the left side is ${left.shape.join(' × ')}; give that shape, or one scalar`;
    throw new InputError('shape-mismatch', right.path, detail);
  }
  const { length } = (left.shape ? left : right).real;
  const part = (name: 'real' | 'imaginary'): Row[] =>
    Array.from({ length }, (_, p) =>
      row(
        sides.map((side) => (side[name] ? side[name][side.shape ? p : 0] : 0)),
        sides.map(({ path, shape }) => (shape ? `${path}[${p}]` : path)),
      ),
    );
  return left.imaginary || right.imaginary ? [...part('real'), ...part('imaginary')] : part('real');
}

/** The rows that are 0 where left = right. */
export function equalities(left: unknown, right: unknown): Terms[] {
  return paired(readSide(left, 'equal.left'), readSide(right, 'equal.right'), ([one, other], paths) =>
    difference(readAffine(one, paths[0]), readAffine(other, paths[1])),
  );
}

/** What must be at most 0 for each entry; nothing where the bound is infinite and always holds. */
export function excesses(left: unknown, right: unknown, path: 'atMost' | 'atLeast'): (Terms | undefined)[] {
  const sides = [readSide(left, `${path}.left`), readSide(right, `${path}.right`)];
  const complex = sides.find(({ imaginary }) => imaginary);
  if (complex)
    throw new InputError(
      'invalid-value',
      complex.path,
      'is complex, and so has no order; bound its parts(), or abs of each entry',
    );
  const [smaller, larger] = path === 'atMost' ? [0, 1] : [1, 0];
  return paired(sides[0], sides[1], (entries, paths) => {
    const terms = entries.map((entry, i) =>
      entry === Infinity || entry === -Infinity ? undefined : readScalar(entry, paths[i]),
    );
    if (terms[smaller] && terms[larger]) return difference(terms[smaller], terms[larger]);
    return entries[smaller] === -Infinity || entries[larger] === Infinity ? undefined : constantOf(1);
  });
}
