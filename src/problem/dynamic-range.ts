import { InputError } from '../input/error.js';
import { uncertaintyOf } from './errors/index.js';
import type { ComplexTensor } from './tensor.js';
import type { Problem } from './types.js';

/** Far past any radio link, and far enough from overflow that squares and products of SINRs stay finite. */
const MAX_SNR_DB = 600;

/** The largest real or imaginary part, in magnitude. */
export function peakOf(tensor: ComplexTensor | undefined): number {
  if (!tensor) return 0;
  const { re, im } = tensor;
  let peak = 0;
  for (let i = 0; i < re.length; i++) peak = Math.max(peak, Math.abs(re[i]), Math.abs(im[i]));
  return peak;
}

export function checkDynamicRange(problem: Problem): void {
  const { channels, maxPowerW, noisePowerW } = problem;
  const check = (path: string, direct: number, irsToUser: number): void => {
    const amplitude = direct + peakOf(channels.bsToIrs) * irsToUser;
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
