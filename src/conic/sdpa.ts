import { InputError } from '../input/error.js';
import { describe } from '../input/fields.js';
import { decodeText } from '../input/text.js';
import { packedIndex } from '../linalg/square-matrices.js';
import { checkConicLimit, rowCount } from './program.js';
import type { Cone, ConicProgram } from './types.js';

const SEPARATORS = /[\s,;(){}]+/;
const COMMENT = /^\s*["*#%]/;
const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)([ed][+-]?\d+)?$/i;

/**
 * Reads a semidefinite program in SDPA's sparse format (`.dat-s`): minimise cᵀx subject to
 * Σ Fᵢ·xᵢ − F₀ ⪰ 0. The result's `objective` and `status` then mean what they do in SDPLIB, and its `z` holds
 * the dual matrix Y. A block of negative size is diagonal, and becomes a nonnegative cone.
 *
 * @param source - The file's text, or its bytes.
 */
export function parseSdpa(source: string | Uint8Array): ConicProgram {
  const lines = new Lines(textOf(source));
  const [variables] = lines.header(1, 'the number of variables');
  lines.checkWhole(variables, 0, Infinity, 'the number of variables');
  checkConicLimit(variables, 'variables', lines.path);
  const [blocks] = lines.header(1, 'the number of blocks');
  lines.checkWhole(blocks, 0, Infinity, 'the number of blocks');
  checkConicLimit(blocks, 'rows', lines.path);
  const sizes = lines.header(blocks, 'block sizes');
  const firstRows = [0];
  const cones = sizes.map((size, block): Cone => {
    lines.checkWhole(Math.abs(size), 0, Infinity, 'a block size');
    const cone: Cone =
      size < 0 ? { type: 'nonnegative', size: -size } : { type: 'semidefinite', order: size };
    firstRows.push(firstRows[block] + rowCount(cone));
    return cone;
  });
  checkConicLimit(firstRows[blocks], 'rows', lines.path);
  const c = Float64Array.from(lines.header(variables, 'objective coefficients'));

  const b = new Float64Array(firstRows[blocks]);
  const A = { rows: [] as number[], columns: [] as number[], values: [] as number[] };
  const seen = new Map<number, number>();
  for (let entry = lines.next(); entry; entry = lines.next()) {
    if (entry.length !== 5)
      lines.fail(`an entry is five numbers (matrix, block, row, column, value), but ${lines.found}`);
    const [matrix, block, i, j, value] = entry;
    lines.checkWhole(matrix, 0, variables, 'the matrix number');
    lines.checkWhole(block, 1, blocks, 'the block number');
    const size = sizes[block - 1];
    lines.checkWhole(i, 1, Math.abs(size), 'the row');
    lines.checkWhole(j, 1, Math.abs(size), 'the column');
    if (value === 0) continue;
    if (size < 0 && i !== j) lines.fail(`block ${block} is diagonal, but this entry is at (${i}, ${j})`);
    const row =
      firstRows[block - 1] + (size < 0 ? i - 1 : packedIndex(size, Math.min(i, j) - 1, Math.max(i, j) - 1));
    // Some writers list both triangles. Two different values for one entry have no agreed meaning.
    const earlier = seen.get(matrix * b.length + row);
    if (earlier === value) continue;
    if (earlier !== undefined)
      lines.fail(`entry (${i}, ${j}) of this block was already given as ${earlier}; keep one`);
    seen.set(matrix * b.length + row, value);
    const packed = i === j ? -value : -Math.SQRT2 * value;
    if (matrix === 0) b[row] = packed;
    else {
      A.rows.push(row);
      A.columns.push(matrix - 1);
      A.values.push(packed);
    }
  }
  return { c, A, b, cones };
}

/** Only comments can hold anything but ASCII, so bytes in an old code page need no guess at which. */
function textOf(source: string | Uint8Array): string {
  try {
    return decodeText(source);
  } catch (error) {
    if (!ArrayBuffer.isView(source) || source.includes(0)) throw error;
    return decodeText(source.map((byte) => (byte < 128 ? byte : '?'.charCodeAt(0))));
  }
}

/** The lines of a file that are neither blank nor comments, as the numbers that each begins with. */
class Lines {
  private readonly lines: string[];
  private count = 0;
  private numbers: number[] = [];
  /** The word that ended the last line's numbers, if one did. */
  private word?: string;

  constructor(text: string) {
    this.lines = text.split(/\r\n?|\n/);
  }

  get path(): string {
    return `line ${this.count}`;
  }

  /** What the last line holds, for a message. */
  get found(): string {
    const numbers = `this line has ${this.numbers.length}`;
    return this.word === undefined
      ? numbers
      : `${numbers} and then ${describe(this.word)}, which is not a finite number`;
  }

  next(): number[] | undefined {
    while (this.count < this.lines.length) {
      const line = this.lines[this.count++];
      if (COMMENT.test(line)) continue;
      [this.numbers, this.word] = [[], undefined];
      for (const word of line.replace('=', ' =').split(SEPARATORS)) {
        if (word === '') continue;
        const value = NUMBER.test(word) ? Number(word) || Number(word.replace(/d/i, 'e')) : NaN;
        if (!Number.isFinite(value)) {
          this.word = word;
          break;
        }
        this.numbers.push(value);
      }
      if (this.numbers.length > 0 || this.word !== undefined) return this.numbers;
    }
    return undefined;
  }

  /** A part of the header. It may run over several lines, and text may follow it. */
  header(count: number, what: string): number[] {
    const values: number[] = [];
    while (values.length < count) {
      const wanted = count === 1 && what.startsWith('the') ? what : `${count - values.length} more ${what}`;
      const numbers = this.next() ?? this.fail(`the file ends where ${wanted} should be`);
      const missing = count - values.length - numbers.length;
      if (missing < 0 || (missing > 0 && this.word !== undefined))
        this.fail(`expected ${wanted}, but ${this.found}`);
      for (const value of numbers) values.push(value);
    }
    return values;
  }

  checkWhole(value: number, least: number, most: number, what: string): void {
    if (Number.isInteger(value) && value >= least && value <= most) return;
    const range = most === Infinity ? `, ${least} or more` : ` from ${least} to ${most}`;
    this.fail(`${what} must be a whole number${range}, but is ${value}`);
  }

  fail(detail: string): never {
    throw new InputError('malformed-file', this.path, detail);
  }
}
