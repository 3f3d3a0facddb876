import { InputError } from '../../input/error.js';
import { formatShape } from '../tensor.js';
import type { Row } from './rows.js';
import type { QuadraticConstraint, SinrFloor, TransmitTerm } from './types.js';
import type { Constraint, CustomConstraint, Problem } from '../types.js';

/** A general constraint that is one part of a built-in, with the indices that tell it from the other parts. */
export interface Piece extends Omit<QuadraticConstraint, 'type' | 'name'> {
  readonly suffix?: string;
  readonly sinr?: Row['sinr'];
}

export const range = (count: number): number[] => Array.from({ length: count }, (_, i) => i);

/** Writes a built-in as general constraints. */
export function expand(
  constraint: Exclude<Constraint, CustomConstraint>,
  problem: Problem,
  path: string,
): Piece[] {
  switch (constraint.type) {
    case 'quadratic':
      return [constraint];
    case 'perAntennaPower':
      return stationCaps(constraint.maxPowerW, 'antennas', problem, `${path}.maxPowerW`);
    case 'subcarrierPower':
      return stationCaps(constraint.maxPowerW, 'subcarriers', problem, `${path}.maxPowerW`);
    case 'totalPower':
      return [{ terms: [{ kind: 'transmit' }], atMostW: constraint.maxPowerW }];
    case 'mask': {
      const { stations, users, subcarriers } = constraint;
      return [{ terms: [{ kind: 'transmit', stations, users, subcarriers }], atMostW: 0 }];
    }
    case 'interferenceCap':
    case 'harvestedPower': {
      const terms = [
        { kind: 'received', at: constraint.receiver, subcarriers: constraint.subcarriers } as const,
      ];
      return [
        'maxPowerW' in constraint
          ? { terms, atMostW: constraint.maxPowerW }
          : { terms, atLeastW: constraint.minPowerW },
      ];
    }
    case 'sinrFloor':
      return sinrFloors(constraint, problem);
  }
}

function stationCaps(
  caps: number | readonly (number | readonly number[])[],
  axis: 'antennas' | 'subcarriers',
  { dimensions }: Problem,
  path: string,
): Piece[] {
  const [Q, count] = [dimensions.stations, dimensions[axis]];
  const list = typeof caps === 'number' ? [caps] : caps;
  const flat = list.flat();
  const fits = list.every((cap) => typeof cap === 'number')
    ? typeof caps === 'number' || flat.length === count || flat.length === Q * count
    : list.length === Q && list.every((row) => typeof row !== 'number' && row.length === count);
  if (!fits) {
    const shape = formatShape(typeof list[0] === 'object' ? [list.length, list[0].length] : [list.length]);
    const detail = `has shape ${shape}, but the channels have ${Q} stations and ${count} ${axis}`;
    throw new InputError(
      'shape-mismatch',
      path,
      `${detail}; give one number, or shape [${count}] or [${Q}, ${count}]`,
    );
  }
  return range(Q * count).map((index) => {
    const [q, i] = [Math.floor(index / count), index % count];
    const term: TransmitTerm = { kind: 'transmit', stations: [q], [axis]: [i] };
    return { suffix: `[${q}][${i}]`, terms: [term], atMostW: flat[index % flat.length] };
  });
}

/** γ ≥ γ₀ is signal − γ₀·interference ≥ γ₀·σ². */
function sinrFloors(
  { user, minSinr, subcarriers }: SinrFloor,
  { dimensions, noisePowerW }: Problem,
): Piece[] {
  const others = range(dimensions.users).filter((j) => j !== user);
  return (subcarriers ?? range(dimensions.subcarriers)).map((l) => ({
    suffix: `[${l}]`,
    terms: [
      { kind: 'received', at: user, users: [user], subcarriers: [l] },
      { kind: 'received', at: user, users: others, subcarriers: [l], weight: -minSinr },
    ],
    atLeastW: minSinr * noisePowerW,
    sinr: { user, subcarrier: l, least: minSinr },
  }));
}
