import { InputError } from '../../input/error.js';
import { RowBuilder, type SparseRows } from '../../linalg/sparse-rows.js';
import { checkConicLimit, isSeparable, type Program, rowCount } from '../program.js';
import type { Cone, Triplets } from '../types.js';
import type { Terms } from './expression.js';

/** Affine expressions that lie in a cone. */
export interface Block {
  readonly cone: Cone;
  readonly rows: readonly Terms[];
}

export function compile(blocks: readonly Block[], cost: Terms, variableCount: number): Program {
  const rows = blocks.flatMap((block) => block.rows);
  const entries = rows.reduce((count, row) => count + row.variables.length, 0);
  checkConicLimit(entries, 'entries', '');
  const builder = new RowBuilder(variableCount, entries);
  for (const { variables, coefficients } of rows) {
    builder.addAll(variables, coefficients, -1);
    builder.endRow();
  }
  const c = new Float64Array(variableCount);
  for (let p = 0; p < cost.variables.length; p++) c[cost.variables[p]] += cost.coefficients[p];
  const program = {
    c,
    A: builder.finish(),
    b: Float64Array.from(rows, (row) => row.constant),
    cones: joinCones(blocks),
  };
  for (const numbers of [c, program.b, program.A.values]) {
    for (let p = 0; p < numbers.length; p++) {
      if (!Number.isFinite(numbers[p]))
        throw new InputError('invalid-value', '', 'a coefficient overflows; rescale the model');
    }
  }
  return program;
}

/** Neighbouring equalities become one cone, and so do neighbouring inequalities. */
function joinCones(blocks: readonly Block[]): Cone[] {
  const cones: Cone[] = [];
  for (const { cone, rows } of blocks) {
    const last = cones.at(-1);
    if (last?.type === cone.type && isSeparable(cone) && 'size' in cone) {
      cones[cones.length - 1] = { type: cone.type, size: rowCount(last) + cone.size };
    } else if (rows.length > 0) cones.push(cone);
  }
  return cones;
}

export function toTriplets({ starts, indices, values }: SparseRows): Triplets {
  const rows = new Int32Array(indices.length);
  for (let i = 0; i + 1 < starts.length; i++) rows.fill(i, starts[i], starts[i + 1]);
  return { rows, columns: indices, values };
}
