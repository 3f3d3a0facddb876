// The conic solver against the published optima of SDPLIB and CBLIB.
import { readFileSync } from 'node:fs';
import { parseSdpa, solveConic } from '../../src/conic/index.js';
import { printTable, target } from '../bench/report.js';
import { parseCbf } from '../conic/cbf.js';
import { collection, matchesSdplib } from '../conic/collections.js';

const sdplib = ['sdplib', 'sdplib-large']
  .flatMap((folder) => collection(folder, '.dat-s'))
  .map(({ name, published, path }) => {
    const result = solveConic(parseSdpa(readFileSync(path)));
    return {
      name,
      published,
      objective: result.objective,
      result,
      matches: matchesSdplib(result, published),
    };
  });
const cblib = collection('cblib', '.cbf').map(({ name, published, path }) => {
  const { program, sign, constant } = parseCbf(readFileSync(path, 'utf8'));
  const result = solveConic(program);
  const objective = sign * result.objective + constant;
  const matches = result.status === 'optimal' && Math.abs(objective / Number(published) - 1) <= 1e-5;
  return { name, published, objective, result, matches };
});

for (const [title, files] of Object.entries({ SDPLIB: sdplib, CBLIB: cblib })) {
  printTable(
    title,
    files.map(({ name, published, objective, result, matches }) => ({
      name,
      status: result.status,
      steps: result.iterations,
      objective: objective.toPrecision(9),
      published,
      matches: matches ? 'yes' : 'NO',
    })),
  );
  target(
    `share of ${title} that matches`,
    files.filter((file) => file.matches).length / files.length,
    '>=',
    1,
  );
}
