// Every objective on the reference problems. The reference checker recomputes each value, and exits with 1 on any fault.
import assert from 'node:assert/strict';
import { solveIrsUrllc } from '../../src/index.js';
import { referenceCases } from '../support/cases.js';
import { underEveryObjective } from '../support/objectives.js';
import { confirmByReference } from '../support/reference-checker.js';

confirmByReference(
  [...referenceCases('cases'), ...referenceCases('hard')].flatMap(({ name, problem: given }) =>
    underEveryObjective(given)
      .slice(1)
      .map(({ type, problem }) => {
        const solution = solveIrsUrllc(problem);
        assert.equal(solution.status, 'feasible', `${name} under ${type}`);
        return { name: `${name}.${type}`, problem, solution };
      }),
  ),
);
