import { checkShape, readTensor } from './read-tensor.js';
import { type Tensor4, zeroTensor } from './tensor.js';
import type { Dimensions } from './types.js';

export function zeroBeams({ stations, users, subcarriers, antennas }: Dimensions): Tensor4 {
  return zeroTensor([stations, users, subcarriers, antennas]);
}

export function readBeams(value: unknown, path: string, dimensions: Dimensions): Tensor4 {
  const { stations: Q, users: K, subcarriers: L, antennas: N } = dimensions;
  checkShape(value, path, { Q, K, L, N });
  return readTensor(value, path, ['Q', 'K', 'L', 'N']) as Tensor4;
}
