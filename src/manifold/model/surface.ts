import type { Allocation } from '../../problem/types.js';
import type { Network } from '../kernels/network.js';
import type { Vector } from '../kernels/points.js';

/** The part of an allocation that belongs to the surface. */
export type SurfaceState = Omit<Allocation, 'beamformers'>;

/** What the elements can do: a smooth map from real settings to the coefficients φ. The first M settings are phases. */
export interface Surface {
  readonly settingCount: number;
  settingsOf(state: SurfaceState): ArrayLike<number>;
  stateOf(settings: Float64Array): SurfaceState;
  /** Sets the network's coefficients from a point's settings. */
  setCoefficients(network: Network, point: Vector): void;
  /**
   * The chain rule: from the network's slopes in φ, adds those in the settings to `gradient`.
   * Returns about the sum of the curvatures in the settings.
   */
  pullBack(network: Network, point: Vector, gradient: Vector): number;
}
