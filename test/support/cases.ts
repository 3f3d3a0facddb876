// The reference problems, with the best that is known of each.
import { readdirSync, readFileSync } from 'node:fs';
import { mask, parseProblem, problemBuilder } from '../../src/index.js';
import { dataPath } from '../bench/report.js';

/** Debian's Python, which has SciPy, unless PYTHON names another. */
export const PYTHON = process.env.PYTHON ?? '/usr/bin/python3';

const CASE_COUNTS = { cases: 16, hard: 31 };

/** The draws of the paper's scenario, or the problems unlike it. */
export function referenceCases(folder: keyof typeof CASE_COUNTS = 'cases') {
  const files = readdirSync(dataPath(folder)).filter((file) => file.endsWith('.problem.json'));
  if (files.length < CASE_COUNTS[folder])
    throw new Error(`${dataPath(folder)} lacks some of the ${CASE_COUNTS[folder]} cases`);
  return files.map((file) => {
    const path = dataPath(folder, file);
    const best = JSON.parse(readFileSync(path.replace(/problem\.json$/, 'best.json'), 'utf8'));
    return { name: file.replace('.problem.json', ''), path, problem: parseProblem(readFileSync(path)), best };
  });
}

/** The rows of a table with a header, as numbers. */
export function readTable(path: string, separator: string): Record<string, number>[] {
  const [header, ...rows] = readFileSync(path, 'utf8')
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(separator));
  return rows.map((row) => Object.fromEntries(header.map((name, column) => [name, Number(row[column])])));
}

/** The draws of Guo, Liang, Chen and Larsson, with what their method reaches. */
export function guoDraws() {
  return readTable(dataPath('public/guo/results.tsv'), '\t').map((row) => {
    const path = dataPath(`public/guo/draw-${row.draw}.problem.json`);
    return {
      path,
      problem: parseProblem(readFileSync(path)),
      authorsNats: row.authors_method_nats,
      bestNats: row.best_known_nats,
    };
  });
}

/** The interference channels of Matthiesen, Hellings, Jorswieck and Utschick, with their certified optima. */
export function matthiesenDraws() {
  const { gains, optimumBits } = JSON.parse(readFileSync(dataPath('public/matthiesen/draws.json'), 'utf8'));
  return Object.entries<number[]>(optimumBits).flatMap(([size, optima]) => {
    const links = Array.from({ length: Number(size) }, (_, link) => link);
    const masks = links.map((q) => mask({ stations: [q], users: links.filter((k) => k !== q) }));
    return optima.map((optimum, draw) => ({
      links: links.length,
      optimumBits: optimum,
      problem: problemBuilder()
        .channels({ direct: links.map((q) => links.map((k) => [[Math.sqrt(gains[draw][k][q])]])) })
        .noisePowerW(0.01)
        .symbolsPerFrame(1)
        .maxPowerW(1)
        .users({ minBits: 0, errorProbability: 0.5 })
        .rateModel('shannon')
        .constrain(...masks)
        .build(),
    }));
  });
}
