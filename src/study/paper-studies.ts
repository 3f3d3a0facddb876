import { readChoice } from '../input/fields.js';
import type { Study } from './types.js';

const TRIALS = 100;

/**
 * The study behind one of the paper's figures, with 100 trials. `power` sweeps each station's budget from 25 to
 * 50 dBm at L = 32, N = 4 and M = 20; `elements` sweeps M from 10 to 60 at L = 16, N = 2 and 40 dBm.
 */
export function paperStudy(figure: 'power' | 'elements'): Study {
  if (readChoice(figure, 'figure', ['power', 'elements']) === 'power') {
    return {
      scenario: { subcarriers: 32, antennas: 4, elements: 20 },
      sweep: { parameter: 'maxPowerDbm', values: [25, 30, 35, 40, 45, 50] },
      trials: TRIALS,
    };
  }
  return {
    scenario: { subcarriers: 16, antennas: 2, maxPowerDbm: 40 },
    sweep: { parameter: 'elements', values: [10, 20, 30, 40, 50, 60] },
    trials: TRIALS,
  };
}
