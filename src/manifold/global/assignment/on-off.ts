// Single antennas and a surface that cannot move make no nulls. Links then share a subcarrier only where they happen to
// couple weakly, which a random assignment seldom finds. With each link on or off, the rates follow from the gains alone.
import type { Model } from '../../model/model.js';
import { allowedGroups, type Assignment, OFF } from './assignment.js';

/** On each subcarrier, a schedule is grown from each of this many of the best links. */
const FIRST_LINKS = 32;

interface Link {
  readonly user: number;
  readonly station: number;
}

/** The links that are on, and their Σ ν·ln(1+γ). */
interface Schedule {
  readonly links: readonly Link[];
  readonly value: number;
}

const byValue = (a: Schedule, b: Schedule): number => b.value - a.value;

/** Distinct schedules, best first. Each gains the link that adds most, even at a loss if it is only the second. */
function grownSchedules(allowed: Link[], scheduleOf: (links: Link[]) => Schedule): Schedule[] {
  const extensions = (links: readonly Link[]): Schedule[] =>
    allowed
      .filter(({ user, station }) => links.every((on) => on.user !== user && on.station !== station))
      .map((link) => scheduleOf([...links, link]))
      .sort(byValue);
  const found = new Map<string, Schedule>();
  const keep = (schedule: Schedule): unknown =>
    found.set(String(schedule.links.map(({ user, station }) => `${user}:${station}`).sort()), schedule);
  for (let schedule of extensions([]).slice(0, FIRST_LINKS)) {
    for (;;) {
      const [next] = extensions(schedule.links);
      if (!next || next.value <= schedule.value) {
        keep(schedule);
        if (!next || schedule.links.length > 1) break;
      }
      schedule = next;
    }
  }
  return [...found.values()].sort(byValue);
}

/** Up to `count` assignments at the present effective channels: the best schedule of each subcarrier, the next best, and so on. */
export function onOffAssignments({ network, objective }: Model, count: number): Assignment[] {
  const { stations: Q, users: K, subcarriers: L } = network.problem.dimensions;
  const gains = Array.from({ length: K }, (_, k) => {
    const row = new Float64Array(L * Q);
    network.channels.stationGains(k, row, 'all');
    return row.map((gain, i) => (gain * objective.scale.typicalPowers[i % Q]) / L);
  });
  const ranked = Array.from({ length: L }, (_, l) => {
    const scheduleOf = (links: Link[]): Schedule => {
      let value = 0;
      for (const { user, station } of links) {
        let noise = 1;
        for (const other of links) if (other.user !== user) noise += gains[user][l * Q + other.station];
        value += objective.weights[user] * Math.log1p(gains[user][l * Q + station] / noise);
      }
      return { links, value };
    };
    const allowed = gains.flatMap((_, user) =>
      allowedGroups(network, user, l).map((station) => ({ user, station })),
    );
    return grownSchedules(allowed, scheduleOf).slice(0, count);
  });
  return Array.from({ length: Math.max(...ranked.map(({ length }) => length)) }, (_, rank) => {
    const assignment = new Int16Array(L * K).fill(OFF);
    ranked.forEach((schedules, l) => {
      for (const { user, station } of (schedules[rank] ?? schedules[0])?.links ?? [])
        assignment[l * K + user] = station;
    });
    return assignment;
  });
}
