import { wrapPhase } from '../../../problem/allocation.js';
import type { Problem } from '../../../problem/types.js';
import type { Surface } from '../surface.js';

/** φ = exp(jθ) */
export function idealSurface({ dimensions }: Problem): Surface {
  return {
    settingCount: dimensions.elements,
    settingsOf: ({ phases }) => phases,
    stateOf: (settings) => ({ phases: Array.from(settings, wrapPhase) }),
    setCoefficients: ({ channels }, point) => channels.setPhasors(point),
    pullBack: ({ channels }, _point, gradient) => channels.addPhaseGradient(gradient),
  };
}
