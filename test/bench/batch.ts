// One command for every trial, beside a command for each; and what workers cost on a large compressed file.
import { writeFileSync } from 'node:fs';
import { Workplace } from '../cli/command.js';
import { PYTHON } from '../support/cases.js';
import { printTable, target, timed } from './report.js';

const TRIALS = 100;
const MAKE = `
import numpy as np
r = np.random.default_rng(1)
c = lambda gain, *shape: gain * (r.normal(size=shape) + 1j * r.normal(size=shape))
links = lambda T, L, M: dict(direct=c(1e-7, T, 1, 2, L, 4), bsToIrs=c(1e-3, T, 1, L, M, 4), irsToUser=c(1e-4, T, 2, L, M))
np.savez("small.npz", **links(${TRIALS}, 4, 32))
np.savez_compressed("large.npz", **links(2000, 32, 60))`;
const axes = (...names) => ({ axes: ['trial', ...names] });
const place = new Workplace();
const write = (name, format, fields) =>
  writeFileSync(place.path(name), JSON.stringify({ format, version: 1, ...fields }));

try {
  place.execute(PYTHON, ['-c', MAKE]);
  for (const size of ['small', 'large']) {
    write(`${size}.json`, 'irs-urllc/problem', {
      ...{
        noisePowerW: 1e-13,
        symbolsPerFrame: 100,
        maxPowerW: 1,
        users: { minBits: 100, errorProbability: 1e-6 },
      },
      channels: {
        file: `${size}.npz`,
        direct: axes('Q', 'K', 'L', 'N'),
        bsToIrs: axes('Q', 'L', 'M', 'N'),
        irsToUser: axes('K', 'L', 'M'),
      },
    });
  }
  const each = timed(() => {
    for (let trial = 0; trial < TRIALS; trial++)
      place.command(`solve small.json --trial ${trial} --out one.npz -q`);
  });
  const all = place.measure('solve small.json --trial all --out all.npz -q');
  write('study.json', 'irs-urllc/study', { problem: 'large.json', schemes: ['proposed'], trials: 40 });
  const [one, four] = [1, 4].map((workers) =>
    place.measure(`sweep study.json --workers ${workers} --out on-${workers} -q`),
  );
  const row = (what, { ms, peakMb }) => ({
    what,
    seconds: (ms / 1000).toFixed(1),
    'peak MB': peakMb?.toFixed(0) ?? '',
  });
  printTable('Batches', [
    row(`${TRIALS} trials, a command for each`, each),
    row('the same with `--trial all`', all),
    row('40 trials from a compressed file of 380 MB, 1 worker', one),
    row('the same on 4 workers', four),
  ]);
  target('--trial all over a command for each', each.ms / all.ms, '>=', 8);
  target('memory on four workers over that on one', four.peakMb / one.peakMb, '<=', 1.3);
} finally {
  place.remove();
}
