import { describe, expect, it } from 'vitest';
import {
  defineConstraint,
  checkGradient,
  evaluate,
  interferenceCap,
  paperScenario,
  problemBuilder,
  scenarioProbe,
  solveIrsUrllc,
} from '../../src/index.js';
import { alternatingSides, measuredStates, onHardware, polar } from '../support/hardware.js';
import { gaussianProblem, randomAllocation, refusal, withChannels } from '../support/problems.js';
import { entry, indices, sum, totalReceived } from '../support/reference-model.js';

describe('on a large surface and one link', () => {
  const problem = gaussianProblem({ Q: 1, K: 1, L: 1, N: 1, M: 4096 }).build();
  const { bsToIrs, irsToUser } = problem.channels;
  const ideal = problemBuilder(problem).channels({ bsToIrs, irsToUser });
  const aligned = solveIrsUrllc(ideal.build(), { effort: 0.1 });
  const lossDb = (builder, allocation = solveIrsUrllc(builder.build(), { effort: 0.1 })) =>
    10 *
    Math.log10(
      evaluate(ideal.build(), aligned).sinr[0][0] / evaluate(builder.build(), allocation).sinr[0][0],
    );

  it.each([
    [0.8, 1.1],
    [0.5, 3],
    [0.2, 5.5],
  ])('ideal phases at β = %d lose %d dB, and phases that know the law lose less', (minAmplitude, db) => {
    const lossy = ideal.surface({ type: 'phase-dependent', minAmplitude, steepness: 1.6 });
    expect(Math.abs(lossDb(lossy, aligned) - db)).toBeLessThan(0.15);
    expect(lossDb(lossy)).toBeLessThan(lossDb(lossy, aligned) - 0.01);
  });

  it.each([
    [1, 3.9],
    [2, 0.9],
  ])('a grid of %d bits loses %d dB, as do states on that grid', (bits, db) => {
    const coefficients = indices(2 ** bits).map((s) => polar(1, (2 * Math.PI * s) / 2 ** bits));
    expect(Math.abs(lossDb(ideal.phaseBits(bits)) - db)).toBeLessThan(0.15);
    expect(Math.abs(lossDb(ideal.surface({ type: 'states', coefficients })) - db)).toBeLessThan(0.15);
  });
});

/** The most bits of one station and one user over every setting, with water-filling and Shannon's rate. */
function exhaustiveBits({ channels, dimensions, surface, maxPowerW, symbolsPerFrame }) {
  const { subcarriers: L, antennas: N, elements: M } = dimensions;
  const [S, bands] = surface.coefficients.shape;
  const rowOf = (of) => indices(L).flatMap((l) => indices(N).flatMap((n) => of(l, n).toVector()));
  const path = (m, s) =>
    rowOf((l, n) =>
      entry(channels.irsToUser, 0, l, m)
        .conjugate()
        .mul(entry(channels.bsToIrs, 0, l, m, n))
        .mul(entry(surface.coefficients, ...(bands ? [s, l] : [s]))),
    );
  const paths = indices(M).map((m) => indices(S).map((s) => path(m, s)));
  const bitsAt = (row) => {
    const floors = indices(L).map((l) => 1 / sum(row.slice(2 * N * l, 2 * N * (l + 1)).map((x) => x * x)));
    floors.sort((a, b) => a - b);
    const level = Math.min(...indices(L).map((l) => (maxPowerW[0] + sum(floors.slice(0, l + 1))) / (l + 1)));
    return symbolsPerFrame * sum(floors.map((floor) => Math.max(0, Math.log2(level / floor))));
  };
  const best = (m, row) =>
    m === M
      ? bitsAt(row)
      : Math.max(
          ...paths[m].map((own) =>
            best(
              m + 1,
              row.map((x, i) => x + own[i]),
            ),
          ),
        );
  return best(
    0,
    rowOf((l, n) => entry(channels.direct, 0, 0, l, n).conjugate()),
  );
}

it.each([
  [2, 16, 0],
  [4, 8, 3],
  [3, 10, 3],
  [5, 6, 0],
])('finds the exhaustive optimum of %d states on %d elements for one user', (states, M, bands) => {
  for (const seed of [1, 2]) {
    const problem = gaussianProblem({ Q: 1, K: 1, L: 3, N: 2, M }, seed)
      .rateModel('shannon')
      .surface(measuredStates(states, bands))
      .build();
    expect(solveIrsUrllc(problem).objectiveBits / exhaustiveBits(problem)).toBeCloseTo(1, 6);
  }
});

it.each([1, 2, 3, 4, 5, 6])('STAR is not below a surface split into halves, on draw %d', (seed) => {
  const [K, L, M] = [2 + (seed % 3), 1 + (seed % 2), 12];
  const problem = gaussianProblem({ Q: 1 + (seed % 2), K, L, N: 2, M }, seed)
    .maxPowerW(10 ** (seed / 2))
    .build();
  const isCut = (i) => Math.floor(i / (L * M)) % 2 !== Number(i % M >= M / 2);
  const split = withChannels(problem, (tensor, link) => {
    const cut = (part) => part.map((x, i) => (link === 'irsToUser' && isCut(i) ? 0 : x));
    return { ...tensor, re: cut(tensor.re), im: cut(tensor.im) };
  });
  const star = solveIrsUrllc(problemBuilder(problem).surface(alternatingSides(K)).build());
  expect(star.objectiveBits).toBeGreaterThanOrEqual(solveIrsUrllc(split.build()).objectiveBits);
});

it.each([
  { channelError: { model: 'gaussian' } },
  { channelError: { model: 'bounded', directRadius: 0, irsToUserRadius: 0 } },
  { surface: { type: 'phase-dependent', minAmplitude: 1 } },
  { surface: { type: 'star', sides: ['reflect', 'reflect'] } },
  { surface: { type: 'star', sides: ['transmit', 'transmit'] } },
])('%j gives the ideal answer', (change) => {
  const [ideal, same] = [{}, change].map((more) => solveIrsUrllc(paperScenario({ subcarriers: 4, ...more })));
  expect(same.objectiveBits / ideal.objectiveBits).toBeCloseTo(1, 12);
});

describe('a STAR surface', () => {
  const scenario = {
    subcarriers: 4,
    elements: 24,
    surface: 'star',
    userPositionsM: [
      [25, 5],
      [70, -5],
    ],
  };
  const problem = paperScenario(scenario);

  it('keeps both phases on a grid', () => {
    const { status, phases, transmitPhases } = solveIrsUrllc(paperScenario({ ...scenario, phaseBits: 2 }));
    expect(status).toBe('feasible');
    for (const phase of [...phases, ...transmitPhases]) expect(Math.sin(2 * phase)).toBeCloseTo(0, 9);
  });

  it('protects a receiver on the far side', () => {
    const receiver = scenarioProbe([72, -4], scenario);
    expect(receiver.side).toBe('transmit');
    const maxPowerW = totalReceived(problem, solveIrsUrllc(problem), receiver) / 5;
    const capped = problemBuilder(problem).constrain(interferenceCap({ receiver, maxPowerW })).build();
    expect(totalReceived(problem, solveIrsUrllc(capped), receiver) / maxPowerW).toBeCloseTo(1, 2);
  });

  it('takes a constraint in code on its shares', () => {
    const check = ({ reflectedShares }) => sum(reflectedShares) - 20;
    const smooth = (allocation) => ({ value: check(allocation), shareGradient: indices(24).map(() => 1) });
    const mostlyReflecting = defineConstraint({ name: 'shares', check, smooth });
    expect(checkGradient(mostlyReflecting, problem).ok).toBe(true);
    const solution = solveIrsUrllc(problemBuilder(problem).constrain(mostlyReflecting).build());
    expect(solution.status).toBe('feasible');
    expect(check(solution)).toBeLessThan(0.1);
  });

  it('is not fixed by phases alone', () => {
    const fixedPhases = indices(24).map(() => 0);
    expect(refusal(() => solveIrsUrllc(problem, { fixedPhases })).path).toBe('options.fixedPhases');
  });
});

it('keeps a constraint in code on the states', () => {
  const check = ({ phases }) => sum(phases.map(Math.cos)) - 4;
  const smooth = (allocation) => ({
    value: check(allocation),
    phaseGradient: allocation.phases.map((x) => -Math.sin(x)),
  });
  const builder = gaussianProblem({ Q: 1, K: 2, L: 2, N: 2, M: 8 }).surface(measuredStates());
  expect(check(solveIrsUrllc(builder.build()))).toBeLessThan(0);
  const solution = solveIrsUrllc(
    builder.constrain(defineConstraint({ name: 'near 0', check, smooth })).build(),
  );
  expect(solution.status).toBe('feasible');
  expect(check(solution)).toBeGreaterThanOrEqual(0);
});

describe.each(['phase-dependent', 'states', 'star'])('on a %s surface', (surface) => {
  const problem = onHardware(gaussianProblem({ Q: 2, K: 2, L: 2, N: 2, M: 6 }).build(), { surface }).build();

  it('holds given settings, and never makes a start worse', () => {
    const { beamformers, ...settings } = randomAllocation(problem);
    const held = solveIrsUrllc(problem, { fixedPhases: settings });
    for (const [name, values] of Object.entries(settings).slice(Number(surface === 'states')))
      values.forEach((value, m) => expect(held[name][m]).toBeCloseTo(value, 12));
    expect(held.beamformers.shape).toEqual(beamformers.shape);
    expect(solveIrsUrllc(problem, { start: held }).objectiveBits).toBeGreaterThanOrEqual(held.objectiveBits);
  });

  it('Algorithm 1 is refused by name', () => {
    const { code, path, message } = refusal(() => solveIrsUrllc(problem, { method: 'irma' }));
    expect([code, path]).toEqual(['unsupported', 'surface']);
    expect(message).toContain(surface);
  });
});
