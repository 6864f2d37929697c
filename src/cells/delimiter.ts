import { isBlank, trimmed } from "./cell";

const NUMBER_WITH_ONE_COMMA = /^[+-]?\d+(,\d+)?\s?%?$/;

/** A lone column saved with decimal commas has no semicolon to give it away, so its digits have to. */
function delimiterOfCommaLines(lines: readonly string[], warn: (message: string) => void): string {
  const [example] = lines.filter((line) => line.includes(","));
  if (!example || !lines.every((line) => NUMBER_WITH_ONE_COMMA.test(line) || !line.includes(","))) return ",";
  const numbers = lines.filter((line) => NUMBER_WITH_ONE_COMMA.test(line));
  if (numbers.some((line) => !line.includes(",") || /,0\d/.test(line))) return ";";
  warn(`"${example}" is read as two cells. If it is one number, make the file's first line "sep=;".`);
  return ",";
}

/** Goes by most of the lines, since title rows need not follow the table below them. */
export function delimiterOf(text: string, warn: (message: string) => void): string {
  const lines = text
    .replace(/"[^"]*"/g, '""')
    .split("\n")
    .filter((line) => !isBlank(line));
  const countsOf = (delimiter: string): number[] => lines.map((line) => line.split(delimiter).length - 1);
  const commas = countsOf(",");
  const areCommasRegular = commas.every((count) => count > 0 && count === commas[0]);
  // Commas come last, because beside tabs or semicolons they are decimal commas.
  for (const delimiter of ["\t", ";"]) {
    const share = countsOf(delimiter).filter((count) => count > 0).length / lines.length;
    if (share === 1 || (share > 0 && commas.every((count) => count === 0))) return delimiter;
    if (share >= 0.5 && !areCommasRegular) return delimiter;
  }
  return delimiterOfCommaLines(lines.map(trimmed), warn);
}
