// What would let a table give a wrong number in silence.
import { distance } from "fastest-levenshtein";
import { dateText } from "../cells/calendar";
import { quoted } from "../cells/cell";
import { badInput } from "../refusal";
import { type Assignment, isNone } from "./assignments";
import { keyOf } from "./heading";
import { type Paced, paced } from "./paced";
import type { ReadTable } from "./read-table";
import { isFilled, textOf } from "./rows";
import type { Column } from "./vocabulary";

/** Refuses a header that is nearly one of these roles, which the table may go without. */
export function checkSpelling<Role extends string>(
  { name, layout: { header, blocks }, has }: ReadTable<Role>,
  roles: readonly Role[],
  columns: readonly Assignment[] = [],
): void {
  const used = (Object.values(blocks[0].columns) as Column[]).map(({ index }) => index);
  for (const role of roles) {
    if (has(role) || columns.some((one) => isNone(one) && one.role.toLowerCase() === role)) continue;
    const slip = header.map(textOf).find((text, index) => {
      const word = keyOf(text);
      return (
        !used.includes(index) && word[0] === role[0] && word !== role && word.length < 20 && distance(word, role) <= 2
      );
    });
    if (slip) throw badInput(`${name} has the header ${quoted(slip)}. Did you mean ${role}? If not, rename it.`);
  }
}

/** Rows of two days are two books, and amounts in two currencies cannot be added. */
export function* checkOneOf<Role extends string>(
  table: ReadTable<Role>,
  role: Role & ("asOf" | "currency"),
): Paced<void> {
  if (!table.has(role)) return;
  const values = yield* paced(table.entries, (entry) => {
    const cell = entry.row[entry.block.columns[role]?.index ?? -1] ?? null;
    const date = role === "asOf" && table.dates.dateOf(cell);
    if (date) return dateText(Math.floor(date[table.dates.order ?? "mdy"] ?? date.dmy ?? date.mdy!));
    return role === "currency" && isFilled(cell) ? textOf(cell).replace("GBp", "GBX").toUpperCase() : "";
  });
  const [first, second] = [...new Set(values)].filter(Boolean);
  if (!second) return;
  throw badInput(
    `${table.name} has both ${first} and ${second} under ${quoted(table.layout.blocks[0].columns[role]?.header)}. Select the rows of one ${role === "asOf" ? "day" : "currency"}.`,
  );
}
