import { InputError } from '../input/error.js';
import { uncertaintyOf } from './errors/index.js';
import type { ComplexTensor } from './tensor.js';
import type { Channels, Problem } from './types.js';

/** Far past any radio link, and far enough from overflow that squares and products of SINRs stay finite. */
const MAX_SNR_DB = 600;

/** The largest real or imaginary part, in magnitude. It is finite only if they all are. */
export function peakOf(tensor: ComplexTensor | undefined): number {
  if (!tensor) return 0;
  const { re, im } = tensor;
  let peak = 0;
  for (let i = 0, count = re.length; i < count; i++) {
    const x = Math.abs(re[i]);
    const y = Math.abs(im[i]);
    // The test is faster than Math.max.
    if (!(x <= peak && y <= peak)) peak = Math.max(peak, x, y);
  }
  return peak;
}

const knownPeaks = new WeakMap<Channels, number>();

/** That of F, which is most of the channels' entries, and is therefore found once. */
export function feedPeakOf(channels: Channels): number {
  const peak = knownPeaks.get(channels) ?? peakOf(channels.bsToIrs);
  knownPeaks.set(channels, peak);
  return peak;
}

export function checkDynamicRange(problem: Problem): void {
  const { channels, maxPowerW, noisePowerW } = problem;
  const check = (path: string, direct: number, irsToUser: number): void => {
    const amplitude = direct + feedPeakOf(channels) * irsToUser;
    const snrDb =
      20 * Math.log10(amplitude) + 10 * (Math.log10(Math.max(...maxPowerW)) - Math.log10(noisePowerW));
    if (snrDb <= MAX_SNR_DB) return;
    const detail = `gives an SNR of about ${snrDb.toFixed(0)} dB with these channels and budgets`;
    throw new InputError(
      'invalid-value',
      path,
      `${detail}, past the limit of ${MAX_SNR_DB} dB; check the units`,
    );
  };
  check('noisePowerW', peakOf(channels.direct), peakOf(channels.irsToUser));
  const error = uncertaintyOf(problem);
  if (error) check('channelError', Math.max(...error.direct), Math.max(...error.irsToUser));
}
