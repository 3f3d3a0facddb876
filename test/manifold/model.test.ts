import { describe, expect, it } from 'vitest';
import * as lib from '../../src/index.js';
import { GreedyAssignment } from '../../src/manifold/global/assignment/greedy.js';
import { Layout } from '../../src/manifold/kernels/layout.js';
import { Field } from '../../src/manifold/kernels/loops/table.js';
import { Points } from '../../src/manifold/kernels/points.js';
import { acquireKernels } from '../../src/manifold/kernels/pool.js';
import { smoothFormOf } from '../../src/problem/objectives/index.js';
import { createRandom } from '../../src/problem/random.js';
import { surfaceFormOf } from '../../src/problem/surfaces/index.js';
import { onHardware, PAIRINGS } from '../support/hardware.js';
import {
  customPowerCap,
  FOUR_PARTS,
  gaussianProblem,
  randomAllocation,
  randomTensor,
} from '../support/problems.js';
import { sum, userBits } from '../support/reference-model.js';
import { searcherFor } from '../support/searcher.js';

const ODD_SIZES = [
  { Q: 1, K: 1, L: 1, N: 1, M: 1 },
  { Q: 3, K: 3, L: 5, N: 3, M: 7 },
  { Q: 2, K: 5, L: 3, N: 1, M: 3 },
  { Q: 1, K: 2, L: 2, N: 5, M: 0 },
  { Q: 3, K: 5, L: 1, N: 3, M: 7 },
];
const VARIANTS = ODD_SIZES.flatMap((sizes) => [
  { sizes, combining: 'noncoherent', rateModel: 'finite-blocklength' },
  { sizes, combining: 'coherent', rateModel: 'gaussian-codebook' },
  { sizes, combining: 'noncoherent', rateModel: 'shannon' },
]);
// With wide stations, ‖u‖ is found through the elements and not through a Gram matrix.
const ON_HARDWARE = PAIRINGS.slice(1).flatMap((pairing) => [
  { sizes: ODD_SIZES[1], combining: 'noncoherent', rateModel: 'finite-blocklength', ...pairing },
  ...[1, 2].map((L) => ({
    sizes: { Q: 2, K: 2, L, N: 6, M: 3 },
    combining: 'coherent',
    rateModel: 'gaussian-codebook',
    ...pairing,
  })),
]);
// Only the SIMD kernels cut these into parts.
const IN_PARTS = PAIRINGS.map((pairing, i) => ({
  sizes: FOUR_PARTS,
  combining: i % 2 ? 'coherent' : 'noncoherent',
  rateModel: 'finite-blocklength',
  ...pairing,
}));

function everyKindOfConstraint({ Q, L, N, M }) {
  const random = createRandom(3);
  const receiver = {
    direct: randomTensor([Q, L, N], random),
    reflected: M ? randomTensor([L, M], random) : undefined,
  };
  const matrix = Array.from({ length: N }, (_, i) =>
    Array.from({ length: N }, (_, j) => ({ re: 1 + i * j, im: i - j })),
  );
  return [
    lib.perAntennaPower({ maxPowerW: 0.01 }),
    lib.interferenceCap({ receiver, maxPowerW: 0.01 }),
    lib.harvestedPower({ receiver, minPowerW: 1e4 }),
    lib.sinrFloor({ user: 0, minSinr: 100 }),
    lib.quadraticConstraint({ terms: [{ kind: 'transmit', matrix }], atMostW: 0.01 }),
    lib.quadraticConstraint({ terms: [{ kind: 'received', at: 0 }], atMostW: 0.01 }),
    customPowerCap(0.01),
    ...(L > 2 ? [lib.mask({ users: [1], subcarriers: [2] }), lib.mask({ users: [0], stations: [1] })] : []),
  ];
}

/** Each objective's form, for a problem that does not name it. */
const OBJECTIVES = [
  'max-min',
  'proportional-fair',
  'min-power',
  { type: 'energy-efficiency', amplifierEfficiency: 0.5, staticPowerW: 20 },
  'min-error',
  'min-latency',
  lib.defineObjective({
    name: 'roots less power',
    sense: 'minimize',
    smooth: ({ userBits, stationPowerW }) => ({
      value: sum(stationPowerW.map((power) => power ** 2 / 1000)) - sum(userBits.map(Math.sqrt)),
      bitsGradient: userBits.map((bits) => -0.5 / Math.sqrt(bits)),
      powerGradient: stationPowerW.map((power) => power / 500),
    }),
  }),
].map((given) => {
  const objective = typeof given === 'string' ? { type: given } : given;
  return [objective.type, { objective: (problem) => smoothFormOf({ ...problem, objective }) }];
});

/** The model of a problem with every term active, differentiated at a random point inside the budgets. */
function differentiated(
  { sizes, combining, rateModel, ...hardware },
  backend,
  constraints = everyKindOfConstraint(sizes),
  { objective = undefined, ...changes } = {},
) {
  const problem = onHardware(gaussianProblem(sizes).build(), hardware)
    .combining(combining)
    .rateModel(rateModel)
    .maxPowerW(40)
    .users(
      Array.from({ length: sizes.K }, (_, k) => ({
        weight: 1 + k,
        minBits: 900 / (1 + 9 * k),
        errorProbability: 1e-6,
      })),
    )
    .constrain(...constraints)
    .build();
  const { workspace, model, searcher, settings: exact } = searcherFor(problem, { backend, objective });
  expect(workspace.backend).toBe(backend);
  const { points } = model.network;
  const [point, gradient, other] = [0, 1, 2].map(() => points.allocate());
  const settings = { ...exact, movesSurface: true, ...changes };
  points.restore(point, searcher.starts.from(randomAllocation(problem)));
  // Between the levels of a grid.
  const variables = points.settings(point);
  for (let i = 0; i < model.network.coefficients.count; i++) variables[i] += 0.2;
  const value = model.begin(point, settings);
  model.differentiate(point, gradient, settings);
  return { problem, searcher, model, points, settings, point, gradient, other, value };
}

describe.each([...VARIANTS, ...ON_HARDWARE])('$sizes $combining $rateModel $surface $error', (variant) => {
  it.each([
    ['free beams', {}],
    ['fixed beams', { beams: 'fixed' }],
    ['widely rounded kinks', { smoothing: 30 }],
    [
      'a barrier and shallow nulls',
      { barrier: Float64Array.from({ length: 15 }, (_, i) => Number(i % 5 === 0)), nullDepth: 0.5 },
    ],
    ...OBJECTIVES.filter(([type]) => type !== 'min-error' || variant.rateModel !== 'shannon'),
  ])('has the gradient that finite differences give, with %s', (_, changes) => {
    for (const constraints of [[], undefined]) {
      const { model, points, settings, point, gradient, other, problem } = differentiated(
        variant,
        'simd',
        constraints,
        changes,
      );
      const { beamformers } = randomAllocation(problem, 2);
      const turns = randomTensor(
        [model.surface.curvatures.length * problem.dimensions.elements],
        createRandom(2),
      ).re;
      const direction = points.allocate();
      const parts = [
        () => points.addBeams(direction, beamformers, () => 0.2),
        () => problem.maxPowerW.forEach((_, q) => points.setSlack(direction, q, 0.3 + 0.1 * q)),
        () => points.settings(direction).set(turns),
      ];
      for (const setPart of parts) {
        points.clear(direction);
        setPart();
        const valueAt = (step) => {
          points.combine(other, 1, point, step, direction, other);
          return model.measure(other, settings, true);
        };
        const measured = (valueAt(1e-6) - valueAt(-1e-6)) / 2e-6;
        const claimed = points.dot(direction, gradient);
        expect(Math.abs(measured - claimed)).toBeLessThan(1e-6 * Math.abs(claimed) + 1e-8 * model.scale);
      }
    }
  });

  it('has the rates of the exact model wherever a floor could be met, and never more', () => {
    const { problem, model, searcher, settings, points, point } = differentiated(variant, 'simd', []);
    points.restore(point, searcher.starts.from(randomAllocation(problem)));
    model.begin(point, { ...settings, smoothing: 0 });
    userBits(problem, model.toAllocation(points.save(point))).forEach((bits, k) => {
      const modelled = (model.rates.of(k) * 100) / Math.LN2;
      expect(modelled).toBeLessThan(bits + 1e-9);
      if (bits >= problem.users[k].minBits) expect(modelled).toBeCloseTo(bits, 9);
    });
  });
});

describe.each([...VARIANTS, ...ON_HARDWARE, ...IN_PARTS])(
  '$sizes $combining $rateModel $surface $error',
  (variant) => {
    it('gets the same from the SIMD kernels as from their plain twins', () => {
      const [simd, plain] = ['simd', 'plain'].map((backend) => {
        const { model, points, settings, point, gradient, other, value, searcher } = differentiated(
          variant,
          backend,
        );
        const flat = (saved) => {
          const { re, im } = points.beamsOf(saved);
          return [...re, ...im, ...points.phasesOf(saved)];
        };
        model.network.streams.precondition(other, gradient, 0.5);
        const results = [
          [value],
          [model.surfaceCurvature],
          [points.dot(other, gradient)],
          flat(points.save(gradient)),
          flat(points.save(other)),
        ];
        results.push(
          [points.combine(other, 1, point, -1e-3 / model.scale, gradient, point)],
          [model.measure(other, settings, true)],
        );
        model.differentiate(other, gradient, settings);
        const reassigned = new GreedyAssignment(model, createRandom(1)).improve(other, settings, 0.3);
        const phases = points.phasesOf(searcher.starts.next().point);
        return [...results, flat(points.save(reassigned ?? other)), Array.from(phases, Math.cos)];
      });
      simd.forEach((result, i) => {
        const scale = Math.max(...result.map(Math.abs));
        result.forEach((x, j) => expect(Math.abs(x - plain[i][j])).toBeLessThanOrEqual(1e-9 * scale));
      });
    });
  },
);

it('turns phases into phasors to rounding, however many turns they hold', () => {
  const phases = [0, Math.PI / 2, Math.PI, -Math.PI, 3.1, -7, 100];
  const problem = gaussianProblem(ODD_SIZES[1]).build();
  const workspace = acquireKernels(problem, { backend: 'simd' });
  const layout = new Layout(problem, workspace, surfaceFormOf(problem));
  const points = new Points(layout);
  const point = points.allocate();
  points.settings(point).set(phases);
  layout.loops.setPhasors(point);
  const phasors = layout.view(Field.Coefficients);
  phases.forEach((phase, m) => {
    expect(Math.hypot(phasors[4 * m] - Math.cos(phase), phasors[4 * m + 2] - Math.sin(phase))).toBeLessThan(
      1e-14,
    );
  });
});
