import { rewording } from '../input/rewording.js';
import { zeroBeams } from '../problem/beams.js';
import { problemBuilder } from '../problem/builder.js';
import { meritOf } from '../problem/objectives/index.js';
import type { Solution } from '../problem/solution.js';
import type { Problem } from '../problem/types.js';
import type { SolveOptions } from '../solve/options.js';
import { solveIrsUrllc } from '../solve/solve.js';
import type { Scheme } from './types.js';

interface PaperScheme {
  /** The problem that it solves, and is judged on. */
  problem(drawn: Problem): Problem;
  /** `proposed` gives that scheme's answer on the drawn problem. */
  solve(problem: Problem, options: SolveOptions, proposed: () => Solution): Solution;
}

/** The schemes that the paper compares. */
export const PAPER_SCHEMES: Readonly<Record<Scheme, PaperScheme>> = {
  proposed: { problem: (drawn) => drawn, solve: (_problem, _options, proposed) => proposed() },
  shannon: {
    problem: (drawn) =>
      rewording(
        () => problemBuilder(drawn).rateModel('shannon').build(),
        (_path, detail) => [
          'schemes',
          `includes "shannon", but ${detail.split(';')[0]}; list the schemes without it`,
        ],
      ),
    solve(bound, options, proposed) {
      // A local search from afresh may end below the proposed answer; one that starts there cannot.
      const refined = solveIrsUrllc(bound, { ...options, start: proposed() });
      const afresh = solveIrsUrllc(bound, options);
      const merit = ({ status, objectiveValue }: Solution): number =>
        status === 'feasible' && objectiveValue !== undefined
          ? meritOf(bound, { objectiveValue })
          : -Infinity;
      return refined.status !== 'feasible' || merit(afresh) > merit(refined) ? afresh : refined;
    },
  },
  'random-phases': {
    problem: (drawn) => drawn,
    solve: (problem, options) => solveIrsUrllc(problem, { ...options, fixedPhases: 'random' }),
  },
  'no-irs': {
    // Direct links have the beams' shape, and blocked ones are zero.
    problem: (drawn) =>
      problemBuilder(drawn)
        .channels({ direct: drawn.channels.direct ?? zeroBeams(drawn.dimensions) })
        .build(),
    solve: (problem, options) => solveIrsUrllc(problem, options),
  },
};
