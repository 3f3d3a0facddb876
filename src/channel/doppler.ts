// Clarke's model: a moving receiver hears waves from all directions, and each is shifted by its own Doppler frequency.
import type { Random } from '../problem/random.js';

/** The waves that make up one scattered gain. */
const WAVES = 16;

/**
 * Returns a function that moves one scattered gain on by a distance in wavelengths, from its value at the start.
 *
 * The waves' amplitudes are independent Gaussians whose sum is that value. So the gain is Gaussian at every distance d,
 * and over all draws its correlation with itself d further on is J₀(2π·d).
 */
export function movedGains(
  wavelengths: number,
  random: Random,
): (re: number, im: number) => [re: number, im: number] {
  const offset = random.uniform();
  const shifts = Array.from(
    { length: WAVES },
    (_, wave) => 2 * Math.PI * wavelengths * Math.cos((Math.PI * (wave + offset)) / WAVES),
  );
  const [cosines, sines] = [shifts.map(Math.cos), shifts.map(Math.sin)];
  const [meanCos, meanSin] = [cosines, sines].map((parts) => parts.reduce((sum, x) => sum + x) / WAVES);
  const deviation = Math.sqrt(0.5 / WAVES);
  return (startRe, startIm) => {
    let re = startRe * meanCos - startIm * meanSin;
    let im = startRe * meanSin + startIm * meanCos;
    for (let wave = 0; wave < WAVES; wave++) {
      const [x, y] = [deviation * random.normal(), deviation * random.normal()];
      re += x * (cosines[wave] - meanCos) - y * (sines[wave] - meanSin);
      im += x * (sines[wave] - meanSin) + y * (cosines[wave] - meanCos);
    }
    return [re, im];
  };
}
