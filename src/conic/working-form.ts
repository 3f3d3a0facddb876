import type { Algebra } from '../linalg/kernels.js';
import { divided } from '../linalg/vectors.js';
import { dualize } from './dualize.js';
import { type Equilibrated, restore } from './equilibrate.js';
import { reduceToFace } from './face.js';
import type { Point, Program } from './program.js';

/** The program that the method works on: the one given, rescaled, and dualized where that is cheaper. */
export interface WorkingForm {
  readonly program: Program;
  readonly dualized: boolean;
  /** Whether it leaves out some of the program's constraints. */
  readonly relaxed?: boolean;
  /** A constant in its objective. */
  readonly offset: number;
  /** What one unit of its objective is in the program as given. */
  readonly unit: number;
  /** The point of the program as given that an iterate stands for, or with τ = 0 its rays. */
  toGiven(iterate: Point, tau: number): Point;
}

export function workingForm(scaling: Equilibrated): WorkingForm {
  const dual = scaling.program.rankBound ? undefined : dualize(scaling.program);
  const { rows, columns } = scaling;
  return {
    program: dual?.program ?? scaling.program,
    dualized: dual !== undefined,
    offset: dual?.offset ?? 0,
    unit: 1 / (rows[rows.length - 1] * columns[columns.length - 1]),
    toGiven(iterate, tau) {
      const [x, s, z] = [iterate.x, iterate.s, iterate.z].map((part) => divided(part, tau || 1));
      return restore(scaling, dual?.recover({ x, s, z }, tau > 0 ? 1 : 0) ?? { x, s, z });
    },
  };
}

/** The same form on a face of its cone, where that can be seen from the data. */
export function onFace(form: WorkingForm, algebra: Algebra): WorkingForm {
  const reduced = reduceToFace(form.program, algebra);
  if (!reduced) return form;
  return {
    ...form,
    program: reduced.program,
    toGiven: (iterate, tau) => form.toGiven(reduced.recover(iterate, tau), tau),
  };
}
