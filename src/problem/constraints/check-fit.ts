import { InputError } from '../../input/error.js';
import { checkShape } from '../read-tensor.js';
import type { Probe, ReceivedTerm, TransmitTerm } from './types.js';
import type { Constraint, Dimensions, Problem } from '../types.js';

/** Refuses indices and shapes in a constraint, or in one of its terms, that do not fit the problem's sizes. */
export function checkFit(
  item: Constraint | TransmitTerm | ReceivedTerm,
  path: string,
  problem: Problem,
): void {
  const { dimensions } = problem;
  const checkIndex = (index: number, at: string, axis: keyof Dimensions): void => {
    if (index < dimensions[axis]) return;
    const detail = `is ${index}, but the channels have ${dimensions[axis]} ${axis}; count them from 0`;
    throw new InputError('invalid-value', `${path}.${at}`, detail);
  };
  const lists = item as Partial<Record<keyof Dimensions, readonly number[]>>;
  for (const axis of ['stations', 'users', 'subcarriers', 'antennas'] as const) {
    lists[axis]?.forEach((index, position) => checkIndex(index, `${axis}[${position}]`, axis));
  }
  if ('user' in item) checkIndex(item.user, 'user', 'users');
  if ('receiver' in item) checkProbe(item.receiver, `${path}.receiver`, problem);
  if ('at' in item && typeof item.at === 'number') checkIndex(item.at, 'at', 'users');
  if ('at' in item && typeof item.at === 'object') checkProbe(item.at, `${path}.at`, problem);
  if ('matrix' in item)
    checkShape(item.matrix, `${path}.matrix`, { N: dimensions.antennas, 'N′': dimensions.antennas });
  if ('terms' in item)
    item.terms.forEach((term, index) => checkFit(term, `${path}.terms[${index}]`, problem));
}

function checkProbe(
  { direct, reflected, side }: Probe,
  path: string,
  { dimensions, surface }: Problem,
): void {
  const { stations: Q, subcarriers: L, antennas: N, elements: M } = dimensions;
  if (direct) checkShape(direct, `${path}.direct`, { Q, L, N });
  // With the surface taken away, as in the paper's second baseline, nothing is reflected to the probe.
  if (reflected && M > 0) checkShape(reflected, `${path}.reflected`, { L, M });
  if (side !== 'transmit' || M === 0 || (surface && 'sides' in surface)) return;
  const detail =
    'is "transmit", but only the surface "star" has two sides; set the surface, or leave this out';
  throw new InputError('invalid-value', `${path}.side`, detail);
}
