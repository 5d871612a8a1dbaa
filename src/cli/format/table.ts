/** Lines up rows of text: the first `leftColumns` to the left, the rest to the right. */
export function formatTable(rows: readonly (readonly string[])[], leftColumns = 1): string {
  const widths = rows[0].map((_, column) =>
    rows.reduce((most, row) => Math.max(most, row[column]?.length ?? 0), 0),
  );
  const pad = (cell: string, column: number): string =>
    column < leftColumns ? cell.padEnd(widths[column]) : cell.padStart(widths[column]);
  return rows.map((row) => row.map(pad).join('  ').trimEnd()).join('\n');
}

/** Three significant digits, written out unless the number is very large or small. */
export function formatNumber(value: number): string {
  const size = Math.abs(value);
  return size >= 999.5 && size < 1e7
    ? Number(value.toPrecision(3)).toLocaleString('en')
    : value.toPrecision(3);
}
