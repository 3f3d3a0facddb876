import { fstatSync } from 'node:fs';
import { labelOf } from '../study/changes.js';
import { summaryColumns } from '../study/summary.js';
import type { GeneralStudyResult } from '../study/types.js';
import { EXIT, formatCell, formatTable, note, print } from './terminal.js';

export function formatSummary(result: GeneralStudyResult): string {
  const { parameter, summary, objective } = result;
  const [, , ...figures] = summaryColumns(result);
  const rows = [
    [parameter, 'scheme', ...figures],
    ...summary.map(({ x, scheme, ...row }) => [
      typeof x === 'number' ? formatCell(x) : labelOf(x),
      scheme,
      ...figures.map((figure) => formatCell(row[figure as keyof typeof row])),
    ]),
  ];
  const table = parameter === '' ? formatTable(rows.map((row) => row.slice(1))) : formatTable(rows, 2);
  return objective ? `${table}\n\nValues are of ${objective.name}, in ${objective.unit}.` : table;
}

function streamsAreJoined(): boolean {
  const [out, error] = [1, 2].map((stream) => fstatSync(stream, { bigint: true }));
  return out.dev === error.dev && out.ino === error.ino;
}

/** What a reader must know before trusting the means. Failures are the last line of both streams. */
export function reportCaveats(result: GeneralStudyResult): void {
  if (result.backend === 'mixed') {
    note('note: some trials ran on the plain kernels and others on SIMD, which round differently');
  }
  if (result.failures === 0) return;
  let [first, total] = ['', 0];
  for (const { x, trial, scheme, error } of result.rows()) {
    total++;
    if (error !== undefined)
      first ||= `${scheme}${result.parameter && ` at ${result.parameter} = ${labelOf(x)}`}, trial ${trial}: ${error}`;
  }
  const count = `${result.failures} of the ${total} trial results failed and are left out of the means`;
  const warning = `warning: ${count}; the first is ${first.replace(/\s+/g, ' ').trim()}`;
  if (!streamsAreJoined()) print(warning);
  note(warning);
  if (result.summary.every(({ trials }) => trials === 0)) process.exitCode = EXIT.badInput;
}
