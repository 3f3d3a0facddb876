// Every objective on the reference problems: beside a long search, beside the other objectives' answers, and beside
// the time of a sum-bits solve. OBJECTIVES may list some of them, so that several processes share the long searches.
import { referenceCases } from '../support/cases.js';
import { shareOf, TYPES, underEveryObjective } from '../support/objectives.js';
import { geometricMean, mean, median, percent, printTable, target, timed } from './report.js';

const { evaluate, paperScenario, parseProblem, serializeProblem, solveIrsUrllc } = await import('irs-urllc');
const SEEDS = [1, 2, 3];
const LONG_EFFORT = 25;
const wanted = process.env.OBJECTIVES?.split(',') ?? TYPES.slice(1);
const built = (problem) => parseProblem(serializeProblem(problem));

// The first solves of a process wait for the compiler.
for (let seed = 0; seed < 12; seed++)
  for (const { problem } of underEveryObjective(paperScenario({ seed, subcarriers: 4, maxPowerDbm: 55 })))
    solveIrsUrllc(built(problem));

const results = (['cases', 'hard'] as const).flatMap((folder) =>
  referenceCases(folder).flatMap(({ name, problem: given }) => {
    const runs = underEveryObjective(given).map(({ type, problem: source }) => {
      const problem = built(source);
      const seeds = type === 'sum-bits' || wanted.includes(type) ? SEEDS : SEEDS.slice(0, 1);
      return { type, problem, solves: seeds.map((seed) => timed(() => solveIrsUrllc(problem, { seed }))) };
    });
    const msOf = ({ solves }) => median(solves.map(({ ms }) => ms));
    return runs
      .filter(({ type }) => wanted.includes(type))
      .map((run) => {
        const { type, problem, solves } = run;
        const shareBeside = (solution, other) => {
          const [own, rival] = [solution, other].map((one) => evaluate(problem, one));
          return own.feasible
            ? rival.feasible
              ? shareOf(type, own.objectiveValue, rival.objectiveValue)
              : 1
            : 0;
        };
        const long = solveIrsUrllc(problem, { effort: LONG_EFFORT });
        const first = solves[0].result;
        return {
          type,
          set: folder === 'hard' && name.includes('tight') ? 'hard, tight' : folder,
          ofLong: mean(solves.map(({ result }) => shareBeside(result, long))),
          ofOthers: Math.min(...runs.map((other) => shareBeside(first, other.solves[0].result))),
          missed: solves.filter(({ result }) => result.status !== 'feasible').length,
          timeRatio: msOf(run) / msOf(runs[0]),
        };
      });
  }),
);

const of = (type, set?) => results.filter((one) => one.type === type && (!set || one.set === set));
const meanShare = (group) => mean(group.map(({ ofLong }) => ofLong));
const timeRatio = (group) => geometricMean(group.map((one) => one.timeRatio));
printTable(
  `Mean share of the value at effort ${LONG_EFFORT}`,
  wanted.map((type) => ({
    objective: type,
    ...Object.fromEntries(
      ['cases', 'hard', 'hard, tight'].map((set) => [set, percent(meanShare(of(type, set)))]),
    ),
    all: percent(meanShare(of(type))),
    'beaten by over 1%': of(type).filter(({ ofOthers }) => ofOthers < 0.99).length,
    'time over sum-bits': timeRatio(of(type)).toFixed(2),
    'over 3 times': of(type).filter((one) => one.timeRatio > 3).length,
  })),
);
for (const type of wanted) {
  target(`${type}: not found`, of(type).filter(({ missed }) => missed > 0).length, '<=', 0);
  target(`${type}: mean share of effort ${LONG_EFFORT}`, meanShare(of(type)), '>=', 0.99);
  target(
    `${type}: mean share of the best answer to any objective`,
    mean(of(type).map(({ ofOthers }) => ofOthers)),
    '>=',
    0.99,
  );
  target(`${type}: time over sum-bits`, timeRatio(of(type)), '<=', 3);
}
