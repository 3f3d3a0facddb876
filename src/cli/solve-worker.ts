import type { Solution } from '../problem/solution.js';
import type { Problem } from '../problem/types.js';
import type { SolveOptions } from '../solve/options.js';
import { solveIrsUrllc } from '../solve/solve.js';

export interface SolveJob {
  readonly problem: Problem;
  readonly options: SolveOptions;
}

export default function runJob({ problem, options }: SolveJob): Solution {
  return solveIrsUrllc(problem, options);
}
