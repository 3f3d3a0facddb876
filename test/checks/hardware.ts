// Every pairing of a surface, a channel error, a combining and an objective, confirmed by the reference checker.
import assert from 'node:assert/strict';
import { solveIrsUrllc } from '../../src/index.js';
import { dataPath } from '../bench/report.js';
import { onHardware, PAIRINGS } from '../support/hardware.js';
import { underEveryObjective } from '../support/objectives.js';
import { gaussianProblem } from '../support/problems.js';
import { confirmByReference } from '../support/reference-checker.js';

dataPath('reference');
confirmByReference(
  PAIRINGS.flatMap((pairing, seed) =>
    ['noncoherent', 'coherent'].flatMap((combining) => {
      const sizes = { Q: 2, K: 2 + (seed % 2), L: 3, N: 2, M: 8 };
      const given = onHardware(
        gaussianProblem(sizes, seed).maxPowerW(50).combining(combining).build(),
        pairing,
      );
      return underEveryObjective(given.build()).map(({ type, problem }) => {
        const name = [pairing.surface, pairing.error, combining, type].join('.');
        const solution = solveIrsUrllc(problem, { effort: 0.3 });
        assert.equal(solution.status, 'feasible', name);
        return { name, problem, solution };
      });
    }),
  ),
);
