/** An error, as 1.2e-3. */
export const scientific = (value) => value.toExponential(1);

/** Three significant digits. */
export const figure = (value) =>
  value > 0 && value < 0.01 ? scientific(value) : value.toLocaleString("en-US", { maximumSignificantDigits: 3 });

const UNITS = Object.entries({ s: 1e6, ms: 1e3, µs: 1, ns: 1e-3 });

export function duration(microseconds) {
  const [unit, size] = UNITS.find(([, size]) => microseconds >= size) ?? UNITS.at(-1);
  return `${figure(microseconds / size)} ${unit}`;
}

/** Rows as a table whose headings are their keys. A column that no row fills is left out. */
export function markdownTable(rows) {
  const headings = [...new Set(rows.flatMap(Object.keys))].filter((heading) => rows.some((row) => row[heading]));
  const lines = [headings, ...rows.map((row) => headings.map((heading) => row[heading] || ""))];
  const widths = headings.map((_, column) => Math.max(3, ...lines.map((line) => line[column].length)));
  lines.splice(
    1,
    0,
    widths.map((width) => "-".repeat(width)),
  );
  return lines.map((line) => `| ${line.map((cell, column) => cell.padEnd(widths[column])).join(" | ")} |`).join("\n");
}
