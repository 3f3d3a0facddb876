// What a file holds, for errors.
import { InputError, type InputErrorCode } from '../../input/error.js';
import { entryCount, formatShape } from '../../problem/tensor.js';
import { type ArrayFile, type Container, printable, type StoredArray } from './stored-array.js';

const MOST_LISTED = 30;
/** Of a cell array or a struct array, only the first few elements are listed. */
const MOST_ELEMENTS = 4;
const MOST_DEPTH = 4;

/** Each member of a container, with the text that names it. */
function* membersOf(
  container: Container,
  shape: readonly number[],
  path: string,
): Generator<[string, StoredArray]> {
  const { fields } = container;
  const count = entryCount(shape);
  for (let element = 0; element < Math.min(count, fields ? 1 : MOST_ELEMENTS); element++) {
    if (!fields) yield [`${path}{${element + 1}}`, container.member(element)];
    for (const field of fields ?? [])
      yield [`${path}${count > 1 ? '(1)' : ''}.${printable(field)}`, container.member(element, field)];
  }
}

function* entriesOf(array: StoredArray, path: string, depth: number): Generator<string> {
  if (!('holds' in array)) return yield `${path} ${formatShape(array.shape)}`;
  const count = entryCount(array.shape);
  yield `${path} (${array.holds}${array.open && count !== 1 ? ` of shape ${formatShape(array.shape)}` : ''})`;
  if (!array.open || depth === MOST_DEPTH) return;
  try {
    for (const [inner, member] of membersOf(array.open(), array.shape, path))
      yield* entriesOf(member, inner, depth + 1);
  } catch (error) {
    // The fault that is being reported matters more than one in a variable that nobody asked for.
    if (!(error instanceof InputError)) throw error;
  }
}

function listArrays({ arrays }: ArrayFile): string {
  const listed: string[] = [];
  for (const [index, array] of arrays.entries()) {
    for (const entry of entriesOf(array, printable(array.name) || 'one array', 0)) {
      if (listed.length === MOST_LISTED)
        return `The file holds ${listed.join(', ')}, ${arrays.length - index} more`;
      listed.push(entry);
    }
  }
  return `The file holds ${listed.join(', ') || 'no arrays'}`;
}

/** An error that also says what the file holds. */
export function mismatch(file: ArrayFile, code: InputErrorCode, path: string, detail: string): InputError {
  return new InputError(code, path, `${detail}${detail.endsWith('?') ? '' : '.'} ${listArrays(file)}`);
}
