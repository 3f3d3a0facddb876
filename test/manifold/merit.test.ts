import { describe, expect, it } from 'vitest';
import * as lib from '../../src/index.js';
import { Descent } from '../../src/manifold/descent.js';
import { HandOver } from '../../src/manifold/hand-over.js';
import { kernelPool } from '../../src/manifold/kernel-pool.js';
import { Field } from '../../src/manifold/kernels/table.js';
import { createRandom } from '../../src/problem/random.js';
import { customPowerCap, gaussianProblem, randomAllocation, randomTensor } from '../support/problems.js';
import { userBits } from '../support/reference-model.js';

const ODD_SIZES = [
  { Q: 1, K: 1, L: 1, N: 1, M: 1 },
  { Q: 3, K: 3, L: 5, N: 3, M: 7 },
  { Q: 2, K: 5, L: 3, N: 1, M: 3 },
  { Q: 1, K: 2, L: 2, N: 5, M: 0 },
];
const VARIANTS = ODD_SIZES.flatMap((sizes) => [
  { sizes, combining: 'noncoherent', rateModel: 'finite-blocklength' },
  { sizes, combining: 'coherent', rateModel: 'gaussian-codebook' },
  { sizes, combining: 'noncoherent', rateModel: 'shannon' },
]);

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
    customPowerCap(0.01),
    ...(L > 2 ? [lib.mask({ users: [1], subcarriers: [2] }), lib.mask({ users: [0], stations: [1] })] : []),
  ];
}

/** The merit of a problem with every term active, differentiated at a random point inside the budgets. */
function differentiated(
  { sizes, combining, rateModel },
  backend,
  constraints = everyKindOfConstraint(sizes),
) {
  const problem = gaussianProblem(sizes)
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
  const workspace = kernelPool.acquire(backend);
  expect(workspace.backend).toBe(backend);
  const descent = new Descent(problem, 1, workspace);
  const { network, merit } = descent;
  const [point, gradient, other] = [0, 1, 2].map(() => network.allocatePoint());
  descent.enter('polish');
  network.view(point).set(descent.starts.from(randomAllocation(problem)));
  const value = merit.measure(point);
  merit.differentiate(point, gradient);
  return { problem, descent, network, merit, point, gradient, other, value };
}

describe.each(VARIANTS)('$sizes $combining $rateModel', (variant) => {
  it.each(['free', 'rigid'])('has the gradient that finite differences give, with %s beams', (beams) => {
    for (const constraints of [[], undefined]) {
      const { network, merit, point, gradient, other, problem, descent } = differentiated(
        variant,
        'simd',
        constraints,
      );
      merit.beams = beams;
      merit.differentiate(point, gradient);
      const whole = descent.starts.from(randomAllocation(problem, 2));
      const parts = [
        (i) => i < network.slackOffset,
        (i) => i >= network.slackOffset && i < network.phaseOffset,
        (i) => i >= network.phaseOffset,
      ];
      for (const inPart of parts) {
        const direction = whole.map((x, i) => (inPart(i) ? x : 0));
        const valueAt = (step) => {
          network.view(other).set(network.view(point).map((x, i) => x + step * direction[i]));
          return merit.measure(other, true);
        };
        const measured = (valueAt(1e-6) - valueAt(-1e-6)) / 2e-6;
        const claimed = direction.reduce((total, x, i) => total + x * network.view(gradient)[i], 0);
        expect(Math.abs(measured - claimed)).toBeLessThan(1e-6 * Math.abs(claimed) + 1e-8 * merit.size);
      }
    }
  });

  it('gets the same from the SIMD kernels as from their plain twins', () => {
    const [simd, plain] = ['simd', 'plain'].map((backend) => {
      const { network, merit, point, gradient, other, value, descent } = differentiated(variant, backend);
      const { kernels } = network;
      const flat = (address) => {
        const { re, im } = network.toAllocation(network.view(address)).beamformers;
        return [...re, ...im, ...network.phasesOf(network.view(address))];
      };
      kernels.precondition(other, gradient, 0.5);
      const results = [
        [value],
        [merit.phaseStiffness],
        [kernels.dot(other, gradient)],
        flat(gradient),
        flat(other),
      ];
      results.push(
        [kernels.combine(other, 1, point, -1e-3 / merit.size, gradient, point)],
        [merit.measure(other, true)],
      );
      merit.differentiate(other, gradient);
      results.push([new HandOver(merit, createRandom(1)).apply(other, 0.3)]);
      return [...results, flat(other), Array.from(network.phasesOf(descent.starts.next().point), Math.cos)];
    });
    simd.forEach((result, i) => {
      const scale = Math.max(...result.map(Math.abs));
      result.forEach((x, j) => expect(Math.abs(x - plain[i][j])).toBeLessThanOrEqual(1e-9 * scale));
    });
  });

  it('has the rates of the exact model wherever a floor could be met, and never more', () => {
    const { problem, network, merit, point } = differentiated(variant, 'simd', []);
    userBits(problem, network.toAllocation(network.view(point))).forEach((bits, k) => {
      const modelled = (merit.users.rates[k] * 100) / Math.LN2;
      expect(modelled).toBeLessThan(bits + 1e-9);
      if (bits >= problem.users[k].minBits) expect(modelled).toBeCloseTo(bits, 9);
    });
  });
});

it('turns phases into phasors to rounding, however many turns they hold', () => {
  const { network, point } = differentiated({ ...VARIANTS[3] }, 'simd', []);
  const phases = [0, Math.PI / 2, Math.PI, -Math.PI, 3.1, -7, 100];
  network.phasesOf(network.view(point)).set(phases);
  network.kernels.steer(point);
  const phasors = network.heap.view(network.offsetOf(Field.Phasors), 4 * phases.length);
  phases.forEach((phase, m) => {
    expect(Math.hypot(phasors[4 * m] - Math.cos(phase), phasors[4 * m + 2] - Math.sin(phase))).toBeLessThan(
      1e-14,
    );
  });
});
