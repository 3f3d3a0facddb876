import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { serializeProblem, serializeSolution } from '../../src/index.js';
import { dataPath } from '../bench/report.js';
import { PYTHON } from './cases.js';
import { scratch } from './installed.js';

// One process checks all the files, since starting Python takes longer than a check.
const CHECK_ALL = `
import json, sys
sys.path.insert(0, sys.argv[1])
from check import check, load
faults = [(name, fault) for name in sys.argv[2:] for fault in check(load(name + '.problem'), json.load(open(name)))[1]]
sys.exit(str(faults) if faults else 0)`;

/** Has the reference checker recompute each solution, and throws on any fault. */
export function confirmByReference(solved: { name: string; problem; solution }[]): void {
  const files = solved.map(({ name, problem, solution }) => {
    const file = join(scratch, name);
    writeFileSync(`${file}.problem`, serializeProblem(problem));
    writeFileSync(file, serializeSolution(solution));
    return file;
  });
  execFileSync(PYTHON, ['-B', '-c', CHECK_ALL, dataPath('reference'), ...files], { stdio: 'inherit' });
  console.log(`The reference checker confirmed ${files.length} solutions.`);
}
