import { describe, expect, it } from 'vitest';
import {
  checkGradient,
  defineConstraint,
  defineObjective,
  evaluate,
  paperScenario,
  parseProblem,
  parseSolution,
  problemBuilder,
  serializeProblem,
  serializeSolution,
  solveIrsUrllc,
} from '../../src/index.js';
import { irmaIteration } from '../../src/irma/index.js';
import { seeking, TYPES } from '../support/objectives.js';
import { sum } from '../support/reference-model.js';
import { randomAllocation, refusal, scaled } from '../support/problems.js';

const small = { subcarriers: 2, antennas: 2, elements: 4, minBits: 20 };
const base = paperScenario(small);
const costs = { type: 'energy-efficiency', amplifierEfficiency: 0.5, staticPowerW: 1 };

describe('a file', () => {
  it.each(TYPES)('keeps %s, and its solution keeps the value', (type) => {
    const problem = seeking(type, base);
    expect(parseProblem(serializeProblem(problem))).toEqual(problem);
    const solution = solveIrsUrllc(problem);
    expect(parseSolution(serializeSolution(solution))).toEqual(solution);
  });

  it.each([
    ['max-min', { type: 'max-min' }],
    [null, undefined],
    [[], undefined],
  ])('reads the objective %j', (objective, read) => {
    const text = JSON.stringify({ ...JSON.parse(serializeProblem(base)), objective });
    expect(parseProblem(text).objective).toEqual(read);
  });

  it('names no objective unless it was given one', () =>
    expect(serializeProblem(base)).not.toContain('objective'));
});

it.each([
  [{ objective: 'maxmin' }, 'objective.type', /did you mean "max-min"/],
  [{ objective: 3 }, 'objective', /name of an objective/],
  [{ objective: 'energy-efficiency' }, 'objective.amplifierEfficiency', /is missing/],
  [{ objective: { ...costs, amplifierEfficiency: 40 } }, 'objective.amplifierEfficiency', /0.4 for 40%/],
  [{ objective: { ...costs, staticPowerW: -10 } }, 'objective.staticPowerW', /dBm/],
  [{ objective: { type: 'min-power', staticPowerW: 1 } }, 'objective.staticPowerW', /not a known field/],
  [{ objective: 'min-power', minBits: 0 }, 'objective', /sending nothing/],
  [{ objective: 'min-latency', minBits: 0 }, 'objective', /minBits is 0/],
  [{ objective: 'min-error', minBits: 0 }, 'objective', /minBits is 0/],
  [{ objective: 'min-error', rateModel: 'shannon' }, 'objective', /"shannon"/],
  [{ objective: 'max-min', weight: 0 }, 'objective', /weight is 0/],
  [{ objective: 'proportional-fair', weight: 0 }, 'objective', /weight is 0/],
  [{ objective: { ...costs, staticPowerW: 0 }, minBits: 0, rateModel: 'shannon' }, 'objective', /no optimum/],
])('%j is refused', (changes, path, message) => {
  const error = refusal(() => paperScenario({ ...small, ...changes }));
  expect([error.path, error.message]).toEqual([path, expect.stringMatching(message)]);
});

it.each(TYPES)('%s has a finite value where nothing is sent', (type) => {
  const { phases, beamformers } = randomAllocation(base);
  const { objectiveValue } = evaluate(seeking(type, base), { phases, beamformers: scaled(beamformers, 0) });
  expect(objectiveValue).toBe(type === 'min-latency' ? 100 : 0);
});

const logarithms = (changes = {}) =>
  defineObjective({
    name: 'logarithms',
    sense: 'maximize',
    smooth: ({ userBits, stationPowerW }) => ({
      value: sum(userBits.map(Math.log)) - sum(stationPowerW) ** 2,
      bitsGradient: userBits.map((bits) => 1 / bits),
      powerGradient: stationPowerW.map(() => -2 * sum(stationPowerW)),
      ...changes,
    }),
  });
const under = (objective) => problemBuilder(base).objective(objective).build();

it.each([
  ['min-error', 'min-error'],
  ['min-latency', 'min-latency'],
  ['logarithms', logarithms()],
])('Algorithm 1 refuses %s by name', (name, objective) => {
  const lifted = defineConstraint({ name: 'lifted only', check: () => 1, lifted: () => {} });
  const attempts = [
    () => solveIrsUrllc(under(objective), { method: 'irma' }),
    () => irmaIteration(under(objective), randomAllocation(base)),
    () => solveIrsUrllc(problemBuilder(under(objective)).constrain(lifted).build()),
  ];
  for (const attempt of attempts)
    expect(refusal(attempt)).toMatchObject({
      code: 'unsupported',
      message: expect.stringContaining(`"${name}"`),
    });
});

describe('an objective of your own', () => {
  it('has its gradient checked, part by part', () => {
    expect(checkGradient(logarithms(), base).ok).toBe(true);
    expect(checkGradient(logarithms(), base, solveIrsUrllc(base)).ok).toBe(true);
    const wrongBits = checkGradient(logarithms({ bitsGradient: [1, 1] }), base);
    const noPower = checkGradient(logarithms({ powerGradient: undefined }), base);
    expect([wrongBits.ok, wrongBits.bitsError > 0.9, wrongBits.powerError < 1e-6]).toEqual([
      false,
      true,
      true,
    ]);
    expect([noPower.ok, noPower.powerError]).toEqual([false, 1]);
  });

  it.each([
    [{ value: NaN }, /result.value/],
    [{ bitsGradient: [1] }, /has 1 entries; give 2/],
    [{ bitsGradient: undefined, powerGradient: undefined }, /has no gradient/],
    [{ gradient: [1, 1] }, /not a known field/],
  ])('is named when it returns %j', (changes, message) => {
    const error = refusal(() => solveIrsUrllc(under(logarithms(changes))));
    expect([error.path, error.message]).toEqual([
      'objective["logarithms"].smooth',
      expect.stringMatching(message),
    ]);
  });

  it('needs a sense, and cannot go into a file', () => {
    expect(refusal(() => defineObjective({ name: 'x', smooth: () => ({}) })).path).toBe(
      'defineObjective.sense',
    );
    expect(refusal(() => serializeProblem(under(logarithms()))).message).toMatch(
      /"logarithms" is written in code/,
    );
  });

  it('may be infinite at the returned point, whose solution can still be saved', () => {
    const problem = problemBuilder(under(logarithms())).maxPowerW(1e-9).build();
    const solution = solveIrsUrllc(problem);
    expect(evaluate(problem, solution).objectiveValue).toBe(-Infinity);
    expect(parseSolution(serializeSolution(solution))).not.toHaveProperty('objectiveValue');
  });
});
