// Each surface and channel error on the reference problems: its time beside the ideal solve's, and its value beside a longer search.
import { referenceCases } from '../support/cases.js';
import { onHardware } from '../support/hardware.js';
import { geometricMean, mean, percent, printTable, target, timed } from './report.js';

const { parseProblem, problemBuilder, serializeProblem, solveIrsUrllc } = await import('irs-urllc');
const LONG_EFFORT = 5;
const KINDS = [
  { error: 'gaussian' },
  { error: 'bounded' },
  { surface: 'phase-dependent' },
  { surface: 'states' },
  { surface: 'star' },
];
const built = (builder) => parseProblem(serializeProblem(builder.build()));
const solve = (problem) => timed(() => solveIrsUrllc(problem));

// Floors that were planted just under an ideal point cannot be met with losses.
const problems = (['cases', 'hard'] as const).flatMap((folder) =>
  referenceCases(folder)
    .filter(({ name, problem }) => !name.includes('tight') && problem.dimensions.elements > 0)
    .map(({ problem }) => ({ folder, problem })),
);
// The first solves of a process wait for the compiler.
for (const { problem } of problems.slice(0, 3))
  for (const kind of KINDS) solve(built(onHardware(problem, kind)));

const results = problems.flatMap(({ folder, problem }) => {
  const ideal = built(onHardware(problem, {}));
  // Measured states are discrete, so their peer is an ideal surface on a grid.
  const [freeMs, gridMs] = [ideal, problemBuilder(ideal).phaseBits(2).build()].map((one) => solve(one).ms);
  return KINDS.map((kind) => {
    const changed = built(onHardware(problem, kind));
    const { result, ms } = solve(changed);
    const long = solveIrsUrllc(changed, { effort: LONG_EFFORT });
    const bits = [result, long].map(({ status, objectiveBits }) =>
      status === 'feasible' ? objectiveBits : 0,
    );
    const share = bits[1] > 0 ? [bits[0] / Math.max(...bits)] : [];
    return {
      folder,
      kind,
      share,
      overIdeal: ms / freeMs,
      overPeer: ms / (kind.surface === 'states' ? gridMs : freeMs),
    };
  });
});

const rows = KINDS.map((kind) => {
  const own = results.filter((one) => one.kind === kind);
  const name = kind.surface ?? `${kind.error} error`;
  const shares = (folder) => own.filter((one) => one.folder === folder).flatMap(({ share }) => share);
  const cell = (folder) => `${percent(mean(shares(folder)))} (${percent(Math.min(...shares(folder)), 1)})`;
  const ratio = geometricMean(own.map(({ overIdeal }) => overIdeal));
  target(`${name}: time over the ideal solve`, ratio, '<=', 3);
  return {
    kind: name,
    "the paper's scenario": cell('cases'),
    hard: cell('hard'),
    'time over ideal': ratio.toFixed(2),
    'over 3 times': `${own.filter(({ overPeer }) => overPeer > 3).length} of ${own.length}`,
  };
});
printTable(`Mean (and worst) share of the value at effort ${LONG_EFFORT}`, rows);
