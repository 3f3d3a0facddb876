import type { Network } from '../../kernels/network.js';

/** Which group of antennas sends each stream, [L, K], or {@link OFF}. */
export type Assignment = Int16Array;
export const OFF = -1;

/** A stream counts as switched off if it is below this SINR, and below this share of the best one's. */
const LEAST_SINR = 0.3;
const LEAST_SHARE = 0.03;

/** The assignment of the point last received. */
export function presentAssignment({ streams, closedFormBeams, problem }: Network): Assignment {
  const { users: K, subcarriers: L } = problem.dimensions;
  let peak = 0;
  for (let l = 0; l < L; l++) for (let k = 0; k < K; k++) peak = Math.max(peak, streams.sinr(k, l));
  const least = Math.min(LEAST_SINR, LEAST_SHARE * peak);
  const assignment = new Int16Array(L * K).fill(OFF);
  for (let l = 0; l < L; l++) {
    for (let k = 0; k < K; k++) {
      const served = streams.sinr(k, l) > least || closedFormBeams.leastSinr(k, l) > 0;
      if (served) assignment[l * K + k] = streams.servingGroup(k, l);
    }
  }
  return assignment;
}

/** How many streams the point last received serves. */
export const countStreams = (network: Network): number =>
  presentAssignment(network).filter((group) => group !== OFF).length;

/** The groups that masks let send to a user on a subcarrier. */
export function allowedGroups(
  { groups, closedFormBeams }: Network,
  user: number,
  subcarrier: number,
): number[] {
  const allowed: number[] = [];
  for (let g = 0; g < groups; g++) if (closedFormBeams.allows(g, user, subcarrier)) allowed.push(g);
  return allowed;
}
