// Reads the scalar part of the Conic Benchmark Format: linear, quadratic and exponential cones.
import type { Cone, ConicProgram } from '../../src/conic/types.js';

/** The file's objective is `sign`·cᵀx + `constant`. */
export function parseCbf(text: string): { program: ConicProgram; sign: number; constant: number } {
  const words = text.replace(/#.*/g, '').trim().split(/\s+/).reverse();
  const word = () => words.pop()!;
  const number = () => Number(word());
  const repeat = <T>(read: () => T) => Array.from({ length: number() }, read);
  const domains = () => ({ total: number(), list: repeat(() => ({ kind: word(), size: number() })) });
  let [sign, constant] = [1, 0];
  let variables = { total: 0, list: [] as { kind: string; size: number }[] };
  let constraints = variables;
  let [objective, matrix, offsets]: number[][][] = [[], [], []];
  while (words.length > 0) {
    const keyword = word();
    if (keyword === 'VER') word();
    else if (keyword === 'OBJSENSE') sign = word() === 'MIN' ? 1 : -1;
    else if (keyword === 'VAR') variables = domains();
    else if (keyword === 'CON') constraints = domains();
    else if (keyword === 'OBJACOORD') objective = repeat(() => [number(), number()]);
    else if (keyword === 'OBJBCOORD') constant = number();
    else if (keyword === 'ACOORD') matrix = repeat(() => [number(), number(), number()]);
    else if (keyword === 'BCOORD') offsets = repeat(() => [number(), number()]);
    else throw new Error(`CBF section ${keyword} is not read`);
  }

  // The variables' own domains become rows after the constraints'.
  for (let j = 0; j < variables.total; j++) matrix.push([constraints.total + j, j, 1]);
  const types = {
    'L=': 'zero',
    'L+': 'nonnegative',
    'L-': 'nonnegative',
    Q: 'second-order',
    QR: 'rotated-second-order',
  };
  const cones: Cone[] = [];
  const places: ({ row: number; sign: number } | undefined)[] = [];
  let rows = 0;
  for (const { kind, size } of [...constraints.list, ...variables.list]) {
    for (let i = 0; i < size; i++) {
      places.push(
        kind === 'F' ? undefined : { row: rows + (kind === 'EXP' ? 2 - i : i), sign: kind === 'L-' ? -1 : 1 },
      );
    }
    if (kind === 'F') continue;
    cones.push((kind === 'EXP' ? { type: 'exponential' } : { type: types[kind], size }) as Cone);
    rows += size;
  }
  const [c, b] = [new Float64Array(variables.total), new Float64Array(rows)];
  for (const [j, value] of objective) c[j] = sign * value;
  for (const [i, value] of offsets) if (places[i]) b[places[i].row] = places[i].sign * value;
  const used = matrix.filter(([i]) => places[i]);
  const A = {
    rows: used.map(([i]) => places[i]!.row),
    columns: used.map(([, j]) => j),
    values: used.map(([i, , value]) => -places[i]!.sign * value),
  };
  return { program: { c, A, b, cones }, sign, constant };
}
