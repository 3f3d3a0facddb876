import { describe, expect, it } from 'vitest';
import * as lib from '../../src/index.js';
import { onHardware, PAIRINGS } from '../support/hardware.js';
import { shareOf, underEveryObjective } from '../support/objectives.js';
import { customPowerCap, gaussianProblem, refusal, scaled, withChannels } from '../support/problems.js';
import { indices, sum, userBits } from '../support/reference-model.js';

const { createTracker, evaluate, paperScenario, problemBuilder, solveIrsUrllc } = lib;
const SMALL = { subcarriers: 8, elements: 12, antennas: 2, maxPowerDbm: 50, minBits: 80 };

const moving = (count, scenario = {}) =>
  indices(count).map((frame) =>
    paperScenario({ ...SMALL, userSpeedMps: 3, timeS: 0.41667e-3 * frame, ...scenario }),
  );

/** The frames that follow `first`, as problems. */
const framesAfter = (first, count, scenario = {}) =>
  moving(count + 1, scenario)
    .slice(1)
    .map(({ channels }) => problemBuilder(first).channels(channels).build());

function track(first, frames, options = {}) {
  const tracker = createTracker(first, options);
  const solutions = frames.map(({ channels }) => tracker.update(channels));
  tracker.dispose();
  return solutions;
}

/** A full solve records its stages, and a followed frame has one record. */
const wasFollowed = ({ history }) => history.length === 1;

function expectTracked(first, options = {}, leastShare = 0.97) {
  const frames = framesAfter(first, 30);
  const solutions = track(first, frames, options);
  solutions.forEach((solution, i) => {
    const { feasible, objectiveValue } = evaluate(frames[i], solution);
    expect([solution.status, feasible, solution.objectiveValue]).toEqual(['feasible', true, objectiveValue]);
  });
  expect(solutions.filter(wasFollowed).length).toBeGreaterThan(25);
  const cold = solveIrsUrllc(frames.at(-1), options);
  const share = shareOf(first.objective?.type, solutions.at(-1).objectiveValue, cold.objectiveValue);
  expect(share).toBeGreaterThan(leastShare);
  return solutions;
}

describe('a tracker', () => {
  const [first] = moving(1);

  it('begins with the solution of a solve, and then holds the latest', () => {
    const tracker = createTracker(first, { seed: 4 });
    expect(tracker.solution).toEqual(solveIrsUrllc(first, { seed: 4 }));
    const next = tracker.update(moving(2)[1].channels);
    expect(tracker.solution).toBe(next);
  });

  it.each(['simd', 'plain'])('reports the bits of the reference model, on the %s kernels', (backend) => {
    const last = expectTracked(first, { backend }).at(-1);
    expect(last.backend).toBe(backend);
    userBits(framesAfter(first, 30).at(-1), last).forEach((bits, k) =>
      expect(last.userBits[k] / bits).toBeCloseTo(1, 9),
    );
  });

  it.each(underEveryObjective(first))('follows $type', ({ type, problem }) => {
    expectTracked(problem, {}, type === 'min-power' || type === 'min-error' ? 0.9 : 0.97);
  });

  it.each(PAIRINGS)('follows a surface that is $surface, with channels that are $error', (pairing) => {
    expectTracked(onHardware(first, pairing).build(), {}, 0.95);
  });

  it('keeps to a grid, a mask and caps', () => {
    const constraints = [
      lib.mask({ users: [1], subcarriers: [0, 1] }),
      lib.perAntennaPower({ maxPowerW: 30 }),
    ];
    const builder = problemBuilder(first).constrain(...constraints, customPowerCap(70));
    expectTracked(builder.phaseBits(2).build(), {}, 0.95);
  });

  it('holds fixed phases, even if their array changes', () => {
    const fixedPhases = [...solveIrsUrllc(first).phases];
    const tracker = createTracker(first, { fixedPhases });
    const held = fixedPhases.splice(0);
    for (const { channels } of [...moving(3), ...moving(1, { seed: 9 })])
      tracker.update(channels).phases.forEach((phase, m) => expect(phase).toBeCloseTo(held[m], 12));
  });

  it.each([0.2, 30])('keeps up with users at %s m/s without searching elsewhere', (userSpeedMps) => {
    const [start, ...frames] = moving(200, { userSpeedMps, users: 1 });
    const tracked = track(start, frames, { searchShare: 0 });
    const shares = indices(19).map(
      (i) => tracked[10 * i + 9].objectiveBits / solveIrsUrllc(frames[10 * i + 9]).objectiveBits,
    );
    expect(sum(shares) / shares.length).toBeGreaterThan(0.995);
    expect(tracked.every(wasFollowed)).toBe(true);
  });

  it('follows a network with no surface and one subcarrier', () => {
    const direct = { elements: 0, subcarriers: 1, directGainDb: 0 };
    const [start, ...frames] = moving(20, direct);
    const last = track(start, frames).at(-1);
    expect(last.objectiveBits / solveIrsUrllc(frames.at(-1)).objectiveBits).toBeGreaterThan(0.99);
  });

  it('leaves a poor optimum only if it may search', () => {
    const problem = gaussianProblem({ Q: 3, K: 3, L: 4, N: 1, M: 24 }).noisePowerW(1e-3).build();
    const poor = solveIrsUrllc(problem, { fixedPhases: 'random' });
    const [without, searching] = [0, 0.9].map(
      (searchShare) =>
        track(problem, Array(300).fill(problem), { start: poor, searchShare }).at(-1).objectiveBits,
    );
    expect(searching / without).toBeGreaterThan(1.03);
  });

  it('solves in full after a jump, and then follows again', () => {
    const elsewhere = moving(3, { seed: 2 });
    const solutions = track(first, [...moving(5), ...elsewhere]).slice(-3);
    expect(solutions.map(wasFollowed)).toEqual([false, true, true]);
    expect(solutions[0]).toEqual(solveIrsUrllc(elsewhere[0]));
  });

  it('proves a blocked frame infeasible, and recovers in the next', () => {
    const blocked = withChannels(first, (tensor) => scaled(tensor, 1e-3)).build();
    const solutions = track(first, [first, blocked, blocked, first, first]);
    expect(solutions.map(({ status }) => status).join()).toBe(
      'feasible,infeasible,infeasible,feasible,feasible',
    );
    expect(solutions[3].objectiveBits / solutions[0].objectiveBits).toBeGreaterThan(0.995);
  });

  it.each([{}, { phaseBits: 2 }])(
    'gives the same answers when the caller reuses its arrays: %o',
    (scenario) => {
      const [start, ...frames] = moving(150, { ...scenario, userSpeedMps: 20 });
      const options = { searchShare: 0.5 };
      const tracker = createTracker(start, options);
      const reused = structuredClone(start.channels);
      const solutions = frames.map(({ channels }) => {
        for (const link in reused)
          for (const part of ['re', 'im']) reused[link][part].set(channels[link][part]);
        const solution = tracker.update(reused);
        for (const link in reused) reused[link].re.fill(NaN);
        return solution;
      });
      expect(solutions).toEqual(track(start, frames, options));
    },
  );

  it('is not disturbed by other trackers and solves', () => {
    const frames = framesAfter(first, 20);
    const [tracker, other] = [createTracker(first), createTracker(paperScenario())];
    const solutions = frames.map(({ channels }, frame) => {
      if (frame < 10) other.update(paperScenario().channels);
      else other.dispose();
      solveIrsUrllc(paperScenario({ ...SMALL, users: 1 }));
      return tracker.update(channels);
    });
    expect(solutions).toEqual(track(first, frames));
  });

  it('returns arrays of their own, which the caller may change or transfer', () => {
    const frames = framesAfter(first, 5);
    const tracker = createTracker(first);
    const bits = frames.map(({ channels }) => {
      const { beamformers, phases, objectiveBits } = tracker.update(channels);
      for (const part of [beamformers.re, beamformers.im])
        expect(part.buffer.byteLength).toBe(part.byteLength);
      beamformers.re.fill(0);
      phases.fill(0);
      return objectiveBits;
    });
    expect(sum(bits)).toBe(sum(track(first, frames).map(({ objectiveBits }) => objectiveBits)));
  });

  it('takes channels as nested arrays', () => {
    const problem = gaussianProblem({ Q: 1, K: 1, L: 1, N: 2, M: 0 }).build();
    const direct = [[[[1, { re: 0, im: 2 }]]]];
    const cold = solveIrsUrllc(problemBuilder(problem).channels({ direct }).build());
    expect(createTracker(problem).update({ direct }).objectiveBits / cold.objectiveBits).toBeCloseTo(1, 2);
  });

  it("goes on after a caller's function has thrown", () => {
    let fails = false;
    const { check } = customPowerCap(70);
    const cap = customPowerCap(70, { check: (...given) => (fails ? JSON.parse('{') : check(...given)) });
    const tracker = createTracker(problemBuilder(first).constrain(cap).build());
    fails = true;
    expect(() => tracker.update(first.channels)).toThrow();
    fails = false;
    expect(tracker.update(first.channels).status).toBe('feasible');
  });

  it('refuses a faulty frame by name, and is then as it was', () => {
    const frames = framesAfter(first, 3);
    const tracker = createTracker(first);
    const { channels } = first;
    const withEntry = (link, value) => ({
      ...channels,
      [link]: { ...channels[link], im: channels[link].im.map((x, i) => (i === 5 ? value : x)) },
    });
    const faults = [
      [undefined, 'channels'],
      [first, 'channels'],
      [{ direct: channels.direct }, 'channels.bsToIrs'],
      [paperScenario({ ...SMALL, elements: 13 }).channels, 'channels.bsToIrs'],
      ...Object.keys(channels).flatMap((link) =>
        [NaN, -Infinity].map((value) => [withEntry(link, value), `channels.${link}`]),
      ),
    ];
    for (const [frame, path] of faults) expect(refusal(() => tracker.update(frame)).path).toContain(path);
    expect(frames.map((frame) => tracker.update(frame.channels))).toEqual(track(first, frames));
  });

  it('refuses options that it cannot honour, and frames after its end', () => {
    for (const options of [{ searchShare: 1 }, { method: 'irma' }, { workers: 2 }, { effort: -1 }])
      expect(refusal(() => createTracker(first, options)).path).toBe(`options.${Object.keys(options)[0]}`);
    const lifted = customPowerCap(70, { smooth: undefined, lifted: () => {} });
    expect(refusal(() => createTracker(problemBuilder(first).constrain(lifted).build())).message).toMatch(
      /my cap/,
    );
    const tracker = createTracker(first);
    tracker.dispose();
    expect(refusal(() => tracker.update(first.channels)).message).toMatch(/disposed/);
  });
});
