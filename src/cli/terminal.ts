export const EXIT = { badInput: 1, notFeasible: 2, SIGINT: 130, SIGTERM: 143 } as const;

const REDRAW_MS = 100;

/** Text from files must not reach a terminal as control codes. */
const inert = (text: string): string => text.replace(/[^\P{Cc}\n]/gu, '?');

let statusShown = false;

function clearStatus(): void {
  if (statusShown) process.stderr.write('\r\x1b[K');
  statusShown = false;
}

/** A result, on standard output. */
export function print(text: string): void {
  clearStatus();
  process.stdout.write(`${inert(text)}\n`);
}

/** Anything else, on standard error. */
export function note(text: string): void {
  clearStatus();
  process.stderr.write(`${inert(text)}\n`);
}

/** Shows progress: one line redrawn on a terminal, and elsewhere a new line at most every `logEveryMs`. */
export function statusLine(logEveryMs: number): (text: string, final?: boolean) => void {
  const { isTTY, columns } = process.stderr;
  const interactive = isTTY && process.env.TERM !== 'dumb';
  let nextAt = 0;
  return (text, final = false) => {
    if (!final && performance.now() < nextAt) return;
    nextAt = performance.now() + (interactive ? REDRAW_MS : logEveryMs);
    if (final || !interactive) return note(text);
    process.stderr.write(`\r\x1b[K${text.slice(0, (columns || 80) - 1)}`);
    statusShown = true;
  };
}

/** Columns padded to one width: the first `textColumns` to the left, and numbers to the right. */
export function formatTable(rows: readonly (readonly string[])[], textColumns = 1): string {
  const widths = rows[0].map((_, column) =>
    rows.reduce((most, row) => Math.max(most, row[column].length), 0),
  );
  const pad = (cell: string, column: number): string =>
    column < textColumns ? cell.padEnd(widths[column]) : cell.padStart(widths[column]);
  return rows.map((row) => row.map(pad).join('  ').trimEnd()).join('\n');
}

/** Six significant digits, without trailing zeros. */
export function formatNumber(value: number): string {
  const rounded = Number(value.toPrecision(6));
  return rounded !== 0 && Math.abs(rounded) < 1e-4 ? rounded.toExponential() : String(rounded);
}

/** A number in a table, or a dash where there is none. */
export const formatCell = (value?: number): string => (value === undefined ? '-' : formatNumber(value));

export function formatDuration(ms: number): string {
  if (ms < 1000) return `${Math.round(ms)} ms`;
  if (ms < 59_950) return `${(ms / 1000).toFixed(1)} s`;
  const seconds = Math.round(ms / 1000);
  const minutes = Math.floor(seconds / 60);
  return minutes < 60
    ? `${minutes} min ${seconds % 60} s`
    : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}
