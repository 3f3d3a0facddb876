// Kinds of problem that wireless engineers write, in watts, hertz and joules.
import { dot, type Expression, matrixOf, sum } from '../../../src/conic/index.js';
import type { Random } from '../../../src/problem/random.js';
import { inner, list } from '../programs.js';
import type { Writer } from './writer.js';

type Family = (random: Random, write: Writer) => void;

const between = (random: Random, low: number, high: number) => low * (high / low) ** random.uniform();
const chance = (random: Random, probability: number) => random.uniform() < probability;

/** Power gains from 1e-10 to 1e-2, alike or spread, and the power that gives the weakest user an SNR of 1. */
function radio(random: Random, users: number, widestSpread: number) {
  const spread = chance(random, 0.5) ? 1 : between(random, 1, widestSpread);
  const weakest = between(random, 1e-10, 1e-2 / spread);
  const gains = list(users, (k) => weakest * (k === 0 ? 1 : between(random, 1, spread)));
  const noise = between(random, 1e-15, 1e-9);
  return { gains, noise, power: noise / weakest };
}

/** A steering vector at a round angle, whose zeros come out as rounding errors such as cos(π/2). */
function lineOfSight(random: Random, gain: number, antennas: number) {
  const step = Math.PI * [0, 1 / 3, 0.5, -0.5, Math.SQRT1_2, 1][random.index(6)];
  return [Math.cos, Math.sin].map((part) => list(antennas, (n) => Math.sqrt(gain) * part(n * step)));
}

/** Steering vectors or Rayleigh rows. Those may all lie in a subspace, and power sent outside it reaches nobody. */
function channelRows(random: Random, gains: number[], antennas: number, subspaceChance = 0.25) {
  if (chance(random, 0.2)) return gains.map((gain) => lineOfSight(random, gain, antennas));
  const rank = chance(random, subspaceChance) ? 1 + random.index(antennas) : antennas;
  const basis = list(antennas, () => list(rank, random.normal));
  return gains.map((gain) =>
    list(2, () => {
      const weights = list(rank, random.normal);
      const row = rank < antennas ? basis.map((line) => inner(line, weights) / Math.sqrt(rank)) : weights;
      return row.map((entry) => entry * Math.sqrt(gain / 2));
    }),
  );
}

const outerProduct = ([x, y]: number[][]) => ({
  re: x.map((_, i) => x.map((_, j) => x[i] * x[j] + y[i] * y[j])),
  im: x.map((_, i) => x.map((_, j) => y[i] * x[j] - x[i] * y[j])),
});

const powerControl: Family = (random, write) => {
  const users = 2 + random.index(6);
  const { gains, noise, power } = radio(random, users, 1e8);
  const [target, coupling] = [between(random, 0.1, 100), between(random, 0.02, 8)];
  const p = gains.map((gain) => write.scalar(noise / gain));
  p.forEach((own, k) => {
    const cross = gains.map((gain, j) =>
      j === k ? 0 : (gain * coupling * random.uniform()) / target / users,
    );
    write.atLeast(own, 0, noise / gains[k]);
    write.atLeast(own.times(gains[k]), dot(cross, p).plus(noise).times(target), noise * target);
    write.slackBound(own, noise / gains[k]);
  });
  write.slackBound(sum(p), power);
  if (chance(random, 0.3)) write.atLeast(power * target * between(random, 1, 30), sum(p), power);
  if (chance(random, 0.8)) write.minimize(sum(p), power * target);
};

const semidefiniteBeamforming = (random: Random, write: Writer, subspaceChance?: number) => {
  const [users, antennas] = [1 + random.index(4), 2 + random.index(3)];
  const { gains, noise, power } = radio(random, users, 1e3);
  const target = between(random, 0.3, 30);
  const W = gains.map(() => write.hermitian(antennas, power));
  channelRows(random, gains, antennas, subspaceChance).forEach((row, k) => {
    const received = W.map((w) => w.inner(outerProduct(row)));
    const rest = sum(received.filter((_, j) => j !== k)).plus(noise);
    write.atLeast(received[k], rest.times(target), noise * target);
  });
  const total = sum(W.map((w) => w.trace()));
  write.slackBound(total, power);
  list(antennas, (n) => write.slackBound(sum(W.map((w) => w.re(n, n))), power));
  if (chance(random, 0.3)) write.atLeast(power * target * between(random, 0.3, 30), total, power);
  if (chance(random, 0.8)) write.minimize(total, power * target);
};

const secondOrderBeamforming: Family = (random, write) => {
  const [users, antennas] = [1 + random.index(4), 2 + random.index(3)];
  const { gains, noise, power } = radio(random, users, 1e3);
  const target = between(random, 0.3, 30);
  const [amplitude, sigma] = [Math.sqrt(power), Math.sqrt(noise)];
  const beams = gains.map(() => list(2, () => list(antennas, () => write.scalar(amplitude))));
  channelRows(random, gains, antennas).forEach(([x, y], k) => {
    const received = beams.map(([re, im]) => [dot(x, re).minus(dot(y, im)), dot(x, im).plus(dot(y, re))]);
    const rest = write.norm([...received.filter((_, j) => j !== k).flat(), sigma], sigma);
    write.atLeast(received[k][0], rest.times(Math.sqrt(target)), sigma);
    const terms = [y, x].flatMap((part, side) => part.map((entry, n) => beams[k][side][n].times(entry)));
    write.equal(received[k][1], 0, sigma, terms);
  });
  const total = () => write.sumSquares(beams.flat(2), amplitude);
  write.slackBound(total(), power);
  if (chance(random, 0.3)) write.atLeast(power * target * between(random, 0.3, 30), total(), power);
  if (chance(random, 0.5)) write.minimize(total(), power * target);
  else if (chance(random, 0.7)) write.minimize(write.norm(beams.flat(2), amplitude), amplitude);
};

/** One user's worst-case received power by the S-procedure: a matrix whose corner is of the noise's size. */
const robustBeamforming: Family = (random, write) => {
  const antennas = 2 + random.index(3);
  const { gains, noise, power } = radio(random, 1, 1);
  const [[x, y]] = channelRows(random, gains, antennas);
  const radiusSquared = (inner(x, x) + inner(y, y)) * between(random, 1e-3, 3);
  const [W, multiplier] = [write.hermitian(antennas, power), write.scalar(power)];
  const identity = list(antennas, (i) => list(antennas, (j) => +(i === j)));
  const lifted = W.congruence({ re: [...identity, x], im: [...identity.map((row) => row.map(() => 0)), y] });
  const corner = multiplier.times(-radiusSquared).minus(noise);
  const shift = list(antennas + 1, (i) =>
    list(antennas + 1, (j) => (i !== j ? 0 : i < antennas ? multiplier : corner)),
  );
  write.atLeast(multiplier, 0, power);
  write.semidefinite(lifted.plus(matrixOf(shift)), [...list(antennas, () => power), noise]);
  write.slackBound(W.trace(), power);
  write.minimize(W.trace(), power);
};

const waterFilling: Family = (random, write) => {
  const { gains, noise } = radio(random, 1 + random.index(8), 1e4);
  const budget = Math.min(1e5, (noise / gains[0]) * between(random, 0.1, 1e12));
  const p = gains.map(() => write.scalar(budget));
  const rates = p.map((own, l) => write.log(own.times(gains[l]).plus(noise), noise + budget * gains[l]));
  for (const own of p) write.atLeast(own, 0, budget);
  for (const own of p) write.slackBound(own, budget);
  write.atLeast(budget, sum(p), budget);
  write.minimize(sum(rates).times(-1), 1);
};

const leastPowerForRate: Family = (random, write) => {
  const { gains, noise, power } = radio(random, 1 + random.index(5), 1e3);
  const snr = between(random, 0.5, 1e12);
  const p = gains.map(() => write.scalar(power * snr));
  const rates = p.map((own, l) => write.log(own.times(gains[l]).plus(noise), noise * (1 + snr)));
  for (const own of p) write.atLeast(own, 0, power * snr);
  write.atLeast(sum(rates), sum(gains.map((gain) => Math.log(gain / gains[0]))), 1);
  write.slackBound(sum(p), power * snr);
  if (chance(random, 0.3)) write.atLeast(power * snr * between(random, 0.1, 30), sum(p), power * snr);
  write.minimize(sum(p), power * snr);
};

/** Power control in log p, as a geometric program. */
const geometricProgram: Family = (random, write) => {
  const users = 2 + random.index(3);
  const { gains, noise, power } = radio(random, users, 1e4);
  const coupling = between(random, 0.05, 6);
  const logPowers = gains.map(() => write.scalar(1));
  logPowers.forEach((own, k) => {
    const overSignal = (term: Expression, gain: number) =>
      write.exp(term.minus(own).plus(Math.log(gain / gains[k])), 1);
    const cross = logPowers.flatMap((other, j) =>
      j === k ? [] : overSignal(other, (gains[j] * coupling * (0.1 + random.uniform())) / users),
    );
    write.atLeast(1, sum([...cross, overSignal(sum([0]), noise)]), 1);
  });
  const total = () => sum(logPowers.map((own, k) => write.exp(own, noise / gains[k])));
  write.slackBound(total(), power);
  write.minimize(total(), power);
};

/** Fits that may be exact, with the unknowns free, nonnegative or in a ball. */
const leastSquares: Family = (random, write) => {
  const [n, m] = [1 + random.index(6), 1 + random.index(9)];
  const [gain, size] = [Math.sqrt(between(random, 1e-10, 1e-2)), Math.sqrt(between(random, 1e-13, 1e5))];
  const x = list(n, () => write.scalar(size));
  const truth = list(n, () => (chance(random, 0.3) ? 0 : size * Math.abs(random.normal())));
  const error = chance(random, 0.3) ? 0 : between(random, 1e-3, 3);
  const unit = gain * size;
  const residuals = list(m, (i) => {
    const row = list(n, (j) => gain * (chance(random, 0.3) ? +(i === j) : random.normal()));
    return dot(row, x).minus(inner(row, truth) + error * unit * random.normal());
  });
  if (chance(random, 0.4)) for (const entry of x) write.atLeast(entry, 0, size);
  if (chance(random, 0.3))
    write.atLeast(size ** 2 * between(random, 0.1, 10), write.sumSquares(x, size), size ** 2);
  if (chance(random, 0.2)) write.atLeast(sum(x), size * between(random, 0.1, 10), size);
  for (const entry of x) write.slackBound(entry, size);
  write.slackBound(write.norm(x, size), size);
  if (chance(random, 0.7)) write.minimize(write.sumSquares(residuals, unit), unit ** 2);
  else write.minimize(write.norm(residuals, unit), unit);
};

/** Rates that share links in bit/s, with no interior: some are pinned by two bounds, and a shortfall is fined heavily. */
const routing: Family = (random, write) => {
  const [flows, rate, price] = [2 + random.index(5), between(random, 1e-3, 1e5), between(random, 1e-13, 1e3)];
  write.hasInterior = false;
  const x = list(flows, () => write.scalar(rate));
  const shortfall = write.scalar(rate);
  for (const own of [...x, shortfall]) write.atLeast(own, 0, rate);
  const links = list(1 + random.index(3), () => list(flows, () => random.index(2)));
  for (const link of links) write.atLeast(rate * (1 + random.index(3)), dot(link, x), rate);
  const delivered = sum([...x, shortfall]);
  const demand = rate * random.index(4);
  write.atLeast(delivered, demand, rate);
  if (chance(random, 0.5)) write.atLeast(demand, delivered, rate);
  if (chance(random, 0.3)) write.atLeast(0, x[0], rate);
  if (chance(random, 0.3)) write.equal(x[0], x[1], rate);
  for (const own of x) write.slackBound(own, rate);
  const fine = shortfall.times(price * between(random, 10, 1e4));
  write.minimize(
    dot(
      list(flows, () => price * random.index(3)),
      x,
    ).plus(fine),
    price * rate,
  );
};

/** The most power at a harvester, or the largest log of a received power, under bounds on what leaks elsewhere. */
const leakageBounds: Family = (random, write) => {
  const [receivers, antennas] = [2 + random.index(3), 2 + random.index(5)];
  const { gains, noise, power } = radio(random, receivers, 100);
  const budget = Math.min(1e5, power * between(random, 1, 1e4));
  const W = write.hermitian(antennas, budget);
  const [wanted, ...leaked] = channelRows(random, gains, antennas).map((row) => W.inner(outerProduct(row)));
  list(antennas, (n) => write.slackBound(W.re(n, n), budget));
  for (const leak of leaked) write.atLeast(noise * between(random, 1, 100), leak, noise);
  if (chance(random, 0.5)) write.atLeast(budget, W.trace(), budget);
  else for (const entry of W.diagonal()) write.equal(entry, budget / antennas, budget);
  const most = budget * gains[0];
  if (chance(random, 0.5)) write.minimize(wanted.times(-1), most);
  else write.minimize(write.log(wanted.plus(noise), most).times(-1), 1);
};

/** Sparse random rows, each variable and row in units of its own. Many are infeasible or unbounded. */
const mixedUnits: Family = (random, write) => {
  const units = list(1 + random.index(6), () => between(random, 1e-13, 1e5));
  const x = units.map((unit) => write.scalar(unit));
  const affine = (unit: number) => {
    const own = random.index(x.length);
    const weights = units.map((of, j) =>
      j === own || chance(random, 0.5) ? (random.normal() * unit) / of : 0,
    );
    return dot(weights, x).plus(unit * random.normal());
  };
  for (let count = 1 + random.index(7); count > 0; count--) {
    const unit = between(random, 1e-15, 1e3);
    const operands = (of: number) => list(1 + random.index(3), () => affine(of));
    const kind = random.index(8);
    if (kind === 0) write.equal(affine(unit), 0, unit);
    else if (kind === 1) write.atLeast(affine(unit).plus(2 * unit), write.norm(operands(unit), unit), unit);
    else if (kind === 2) write.atLeast(4 * unit ** 2, write.sumSquares(operands(unit), unit), unit ** 2);
    else if (kind === 3) write.atLeast(write.log(affine(unit), unit), -1, 1);
    else write.atLeast(affine(unit).plus(unit), 0, unit);
  }
  const unit = between(random, 1e-13, 1e5);
  write.minimize(affine(unit), unit);
};

const RADIO: Record<string, Family> = {
  powerControl,
  semidefiniteBeamforming,
  secondOrderBeamforming,
  robustBeamforming,
  leakageBounds,
  waterFilling,
  leastPowerForRate,
  geometricProgram,
};

const anyRadio: Family = (random, write) =>
  Object.values(RADIO)[random.index(Object.keys(RADIO).length)](random, write);

/** Two problems in units of their own. The second sets the objective, and the first need only be feasible. */
const twoAtOnce: Family = (random, write) => void list(2, () => anyRadio(random, write));

/** Beams that cost nothing and can grow where nobody hears them, until the noise is lost in their terms. */
const unheardPower: Family = (random, write) => {
  semidefiniteBeamforming(random, write, 1);
  anyRadio(random, write);
};

export const FAMILIES: Record<string, Family> = {
  ...RADIO,
  twoAtOnce,
  unheardPower,
  leastSquares,
  routing,
  mixedUnits,
};
