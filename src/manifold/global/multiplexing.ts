import type { Steps } from '../local/descent.js';
import type { DescentSettings } from '../local/settings.js';
import type { Model } from '../model/model.js';
import { allowedGroups, type Assignment, OFF } from './assignment/assignment.js';
import { type Deepened, separateStreams } from './continuation.js';
import type { Searcher } from './searcher.js';

/** In a random assignment, a user's weight counts this much beside the highest floor. */
const CLAIM_OF_WEIGHT = 0.15;
/** And it counts in proportion to a power of its gain, up to this one. */
const MAX_GREED = 1;
/** Each user has a home station for one start, which counts as this many fewer streams. */
const HOME_BONUS = 0.8;

/**
 * How many streams a subcarrier can carry free of interference in rich scattering. Each of s streams needs s − 1 nulls.
 * Its own W antennas make W − 1 of them, and the rest take two of the surface's M variables each: 2·L·s·(s − W) ≤ M.
 */
export function separableStreams({ network, surface }: Model, movesSurface: boolean): number {
  const { stations: Q, users: K, subcarriers: L, antennas: N, elements } = network.problem.dimensions;
  const M = surface.curvatures.length * elements;
  const W = (Q * N) / network.groups;
  return Math.min((W + Math.sqrt(W * W + (movesSurface ? (2 * M) / L : 0))) / 2, K, Q * N);
}

/** ln of each user's gain from each group at the present phases, [K][G], less that of the strongest. */
function logGains({ network }: Model): number[][] {
  const { stations: Q, users: K, subcarriers: L } = network.problem.dimensions;
  const gains = new Float64Array(L * Q);
  const logs = Array.from({ length: K }, (_, k) => {
    const sums = new Array<number>(network.groups).fill(1e-200);
    network.channels.stationGains(k, gains);
    gains.forEach((gain, i) => (sums[(i % Q) % network.groups] += gain));
    return sums.map(Math.log);
  });
  const strongest = Math.max(...logs.flat());
  return logs.map((row) => row.map((log) => log - strongest));
}

/**
 * A random assignment with this many streams on a subcarrier, on average. Users get them as their floors and weights
 * ask, stations share them evenly, and strong links are favoured by a random degree.
 */
function randomAssignment({ model, random }: Searcher, streams: number): Assignment {
  const gains = logGains(model);
  const greed = MAX_GREED * random.uniform();
  const { network, rates } = model;
  const { users: K, subcarriers: L } = network.problem.dimensions;
  const highest = Math.max(...rates.floors) || 1;
  const claims = Array.from(
    rates.floors,
    (floor, k) =>
      floor / highest +
      CLAIM_OF_WEIGHT * model.objective.weights[k] * Math.exp(greed * Math.max(...gains[k])),
  );
  // In line of sight, the surface can separate two links only if they are the same on every subcarrier.
  const draws = claims.map(() => random.uniform());
  const homes = draws.map((draw) => draws.filter((other) => other < draw).length % network.groups);
  const given = new Float64Array(K);
  const assignment = new Int16Array(L * K).fill(OFF);
  const offset = random.uniform();
  for (let l = 0; l < L; l++) {
    let left = Math.floor((l + 1) * streams + offset) - Math.floor(l * streams + offset);
    const loads = Array.from({ length: network.groups }, () => 0.2 * random.uniform());
    const priorities = claims.map((claim, k) => ((0.5 + random.uniform()) * claim) / (given[k] + 0.5));
    for (const k of [...priorities.keys()].sort((a, b) => priorities[b] - priorities[a])) {
      const allowed = allowedGroups(network, k, l);
      if (left <= 0 || allowed.length === 0 || claims[k] <= 0) continue;
      const appeal = (group: number): number =>
        (greed * gains[k][group]) / 2 + HOME_BONUS * Number(group === homes[k]) - loads[group];
      const group = allowed.reduce((a, b) => (appeal(b) > appeal(a) ? b : a));
      assignment[l * K + k] = group;
      loads[group]++;
      given[k]++;
      left--;
    }
  }
  return assignment;
}

/** A start from random phases with about this many streams on each subcarrier, already separated. */
export function multiplexedStart(
  searcher: Searcher,
  settings: DescentSettings,
  streams: number,
): Steps<Deepened> {
  const variables = searcher.heldSurface ?? searcher.starts.randomSurface();
  searcher.starts.setSurface(variables);
  const assignment = randomAssignment(searcher, streams);
  return separateStreams(
    searcher,
    settings,
    { point: searcher.starts.serving(assignment, variables) },
    assignment,
    0,
  );
}
