// Random models in physical units against their twins at unit scale. FIRST_SEED draws other ones.
import { FAMILIES } from '../conic/units/families.js';
import { falsehood, isDecided, solveTwins } from '../conic/units/twins.js';
import { printTable, target } from './report.js';

const MODELS = 100_000;
const firstSeed = Number(process.env.FIRST_SEED ?? 0);
const families = Object.keys(FAMILIES);
const rows = families.map((family) => ({
  family,
  models: 0,
  optimal: 0,
  'almost optimal': 0,
  'infeasible or unbounded': 0,
  undecided: 0,
  false: 0,
}));
const steps = { physical: 0, twin: 0 };

for (let index = 0; index < MODELS; index++) {
  const row = rows[index % families.length];
  const twins = solveTwins(row.family, firstSeed + index);
  const { result } = twins.physical;
  row.models++;
  if (!isDecided(result)) row.undecided++;
  else if (result.status.endsWith('infeasible')) row['infeasible or unbounded']++;
  else row[result.status === 'optimal' ? 'optimal' : 'almost optimal']++;
  steps.physical += result.iterations;
  steps.twin += twins.twin.result.iterations;
  const fault = falsehood(twins);
  if (fault) console.log(`${row.family}, seed ${firstSeed + index}: ${fault}`);
  row.false += Number(fault !== undefined);
}

printTable('Statuses in physical units', rows);
const total = (column: 'false' | 'undecided') => rows.reduce((sum, row) => sum + row[column], 0);
console.log(`\nSteps for each model: ${steps.physical / MODELS}, and for its twin: ${steps.twin / MODELS}`);
target('false statuses', total('false'), '<=', 0);
target('share left undecided', total('undecided') / MODELS, '<=', 0.01);
