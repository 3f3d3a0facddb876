// Every objective on the reference problems. The reference checker recomputes each value, and exits with 1 on any fault.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { serializeProblem, serializeSolution, solveIrsUrllc } from '../../src/index.js';
import { dataPath } from '../bench/report.js';
import { PYTHON, referenceCases } from '../support/cases.js';
import { scratch } from '../support/installed.js';
import { underEveryObjective } from '../support/objectives.js';

// One process checks all the files, since starting Python takes longer than a check.
const CHECK_ALL = `
import json, sys
sys.path.insert(0, sys.argv[1])
from check import check, load
faults = [(name, fault) for name in sys.argv[2:] for fault in check(load(name + '.problem'), json.load(open(name)))[1]]
sys.exit(str(faults) if faults else 0)`;

const files = [...referenceCases('cases'), ...referenceCases('hard')].flatMap(({ name, problem: given }) =>
  underEveryObjective(given)
    .slice(1)
    .map(({ type, problem }) => {
      const solution = solveIrsUrllc(problem);
      assert.equal(solution.status, 'feasible', `${name} under ${type}`);
      const file = join(scratch, `${name}.${type}`);
      writeFileSync(`${file}.problem`, serializeProblem(problem));
      writeFileSync(file, serializeSolution(solution));
      return file;
    }),
);
execFileSync(PYTHON, ['-B', '-c', CHECK_ALL, dataPath('reference'), ...files], { stdio: 'inherit' });
console.log(`The reference checker confirmed ${files.length} solutions.`);
