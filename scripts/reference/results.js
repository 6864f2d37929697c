// Results as the reference prints them: to far fewer digits than two machines could disagree on.

const LONGEST_TEXT = 40;

export function printed(cell) {
  if (typeof cell === "boolean") return cell ? "TRUE" : "FALSE";
  if (typeof cell === "object") return cell.error;
  if (typeof cell === "string") return cell.length > LONGEST_TEXT ? `${cell.slice(0, LONGEST_TEXT)}…` : cell;
  const size = Math.abs(cell);
  const text = cell.toFixed(size >= 100 ? 2 : size >= 0.01 ? 4 : 5);
  return Number(text) === cell || /\.0+$/.test(text) ? String(Number(text) + 0) : text;
}

const MOST_IN_LINE = 8;
const MOST_ROWS = 3;

/** The whole result in one line, if it is a row, a column, or names with their values. */
export function resultInLine({ result, headings }) {
  const isNamed =
    result[0].length === 2 && result.every(([name, value]) => typeof name === "string" && typeof value !== "object");
  let items;
  if (result.length === 1) items = result[0].map((cell, index) => [headings?.[index], cell]);
  else if (result[0].length === 1) items = result.map(([cell]) => [undefined, cell]);
  else if (isNamed) items = result;
  else return undefined;
  const texts = items.map(([name, cell]) => (name ? `${name} ${printed(cell)}` : printed(cell)));
  const rest = texts.length - MOST_IN_LINE;
  return [...texts.slice(0, MOST_IN_LINE), ...(rest > 0 ? [`and ${rest} more`] : [])].join(
    result.length > 1 ? "; " : ", ",
  );
}

/** The first rows of a table as lines, in aligned columns. */
export function resultInLines({ result, headings }) {
  const all = [...(headings ? [headings] : []), ...result];
  // One more row takes no more room than the line that would stand for it.
  const rows = (all.length > MOST_ROWS + 1 ? all.slice(0, MOST_ROWS) : all).map((row) => row.map(printed));
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  const lines = rows.map((row) =>
    row
      .map((text, column) => text.padEnd(widths[column]))
      .join("  ")
      .trimEnd(),
  );
  if (rows.length < all.length) lines.push(`… ${result.length} rows`);
  return lines;
}
