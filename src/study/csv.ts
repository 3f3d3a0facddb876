function csvCell(value: unknown): string {
  if (typeof value === 'object') return csvCell(JSON.stringify(value));
  if (typeof value !== 'string') return String(value ?? '');
  // A spreadsheet would run text that starts like a formula.
  const text = /^[=+\-@\t\r]/.test(value) ? `'${value}` : value;
  return /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** A header and one line for each row. Numbers keep every digit, and an absent field is an empty cell. */
export function* csvLines(columns: readonly string[], rows: Iterable<object>): Generator<string> {
  yield `${columns.join(',')}\n`;
  for (const row of rows)
    yield `${columns.map((column) => csvCell(row[column as keyof object])).join(',')}\n`;
}
