/** Prints a Markdown table, padded so that it also reads well in a terminal. The first row is the heading. */
export function printTable(rows: readonly (readonly string[])[]): void {
  const widths = rows[0].map((_, column) => Math.max(3, ...rows.map((row) => row[column].length)));
  const [heading, ...body] = rows.map((row) => row.map((cell, column) => cell.padEnd(widths[column])));
  for (const row of [heading, widths.map((width) => '-'.repeat(width)), ...body]) console.log(`| ${row.join(' | ')} |`);
  console.log();
}
