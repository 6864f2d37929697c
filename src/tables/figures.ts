// A table's numbers: which mark is the decimal one, and the unit of each column.
import { type InputCell, quoted } from "../cells/cell";
import { type DecimalMark, inThirtySeconds, numberReadings } from "../cells/numbers";
import { EARLIEST_DATE } from "../cells/times";
import { badInput, rounded } from "../refusal";
import { inPlainUnits, isNumeric, type Unit } from "./heading";
import { type Paced, paced } from "./paced";
import { figureIn, isMissing } from "./rows";
import type { Entry } from "./scan";
import type { Column, Vocabulary } from "./vocabulary";

// Most cells are like this, and mean the same under either mark or prove the point.
const PLAIN = /^\d{1,15}(?:\.(?:\d\d?|\d{4,}))?$/;

/** The mark that a text can only be read with. */
function markOf(text: string): DecimalMark | undefined {
  if (PLAIN.test(text)) return text.includes(".") ? "." : undefined;
  if (!/\d/.test(text) || !/[.,]/.test(text)) return undefined;
  const [withPoint, withComma] = [numberReadings(text, ".").length, numberReadings(text, ",").length];
  return withPoint === withComma ? undefined : withPoint ? "." : ",";
}

const isSwiss = (cell: InputCell): boolean =>
  typeof cell === "string" && /\d['’]\d{3}/.test(cell) && numberReadings(cell).length === 1;

const onlyOne = (marks: Iterable<DecimalMark>): DecimalMark | undefined => {
  const distinct = [...new Set(marks)];
  return distinct.length === 1 ? distinct[0] : undefined;
};

/** The decimal mark that these cells prove, if they prove one. */
export const provenMark = (cells: readonly string[]): DecimalMark | undefined =>
  onlyOne(cells.flatMap((cell) => markOf(cell) ?? []));

const isPercentText = (cell: InputCell): boolean => typeof cell === "string" && cell.includes("%");

/** What one column's cells prove. */
interface Evidence {
  readonly marks: Set<DecimalMark>;
  /** The sizes of its numbers, for a column in percent. */
  readonly sizes: number[];
}

/**
 * Under "IV (%)" a file has 25, but a cell that shows 25% holds 0.25. A vol's size tells which. A rate's does only
 * when it is too large for a decimal.
 */
function percentReading(role: string, sizes: readonly number[]): "points" | "decimals" | undefined {
  const sorted = Float64Array.from(sizes).sort();
  if (role !== "vol") return sorted.length === 0 || sorted.at(-1)! > 0.25 ? "points" : undefined;
  const middle = sorted[sorted.length >> 1];
  return middle < 1 ? "decimals" : middle < 3 && sorted.at(-1)! < 5 ? undefined : "points";
}

export class Figures<Role extends string> {
  /** The table's decimal mark, where its numbers prove one. */
  mark?: DecimalMark;
  /** Whether some number, such as 11'500, has an apostrophe that cannot stand before 32nds. */
  private hasSwissThousands = false;
  private readonly evidence = new Map<Column<Role>, Evidence>();
  private readonly settled = new Map<Column<Role>, { mark?: DecimalMark; unit?: Unit; doubt?: number }>();

  private constructor(
    private readonly name: string,
    private readonly roles: Vocabulary<Role>["roles"],
  ) {}

  /** Settles "1,234" and "1.234" from the rest of their column, or else from the other columns. */
  static *of<Role extends string>(
    name: string,
    { roles }: Vocabulary<Role>,
    entries: readonly Entry<Role>[],
  ): Paced<Figures<Role>> {
    const figures = new Figures(name, roles);
    let block: Entry<Role>["block"] | undefined;
    const columnsOf = new Map<typeof block, [Column<Role>, Evidence][]>();
    yield* paced(entries, (entry) => {
      block = entry.block;
      if (!columnsOf.has(block)) columnsOf.set(block, figures.newEvidence(block));
      for (const [{ index, unit }, { marks, sizes }] of columnsOf.get(block)!) {
        const cell = entry.row[index] ?? null;
        const mark = typeof cell === "string" ? markOf(cell) : undefined;
        if (mark) marks.add(mark);
        figures.hasSwissThousands ||= isSwiss(cell);
        const size = unit === "percent" && !isPercentText(cell) && Math.abs(figureIn(cell) ?? 0);
        if (size) sizes.push(size);
      }
    });
    figures.settle();
    return figures;
  }

  /** A cell as a number in plain units, or blank if it is marked as missing. Anything else is as it was. */
  read(cell: InputCell, column: Column<Role>): InputCell {
    const { mark, unit, doubt } = this.settled.get(column) ?? {};
    const value = typeof cell === "string" ? this.numberIn(cell, column, mark) : cell;
    if (typeof value !== "number") return isMissing(cell) ? null : cell;
    const isDate = this.roles[column.role].measure === "time" && value >= EARLIEST_DATE;
    // Text that ends in a percent sign is no slip of unit, so the caller has to see the sign.
    if (isPercentText(cell)) return numberReadings(cell as string).length === 1 ? cell : value;
    if (!unit || value === 0 || isDate) return value;
    if (doubt === undefined) return inPlainUnits(value, unit);
    throw badInput(
      `${this.name} has ${doubt} under ${quoted(column.header)}, which may be ${rounded(100 * doubt)}% or ${doubt}%. Enter that column as percentages, such as 4.2%, and take the % out of its header.`,
    );
  }

  private numberIn(text: string, { role }: Column<Role>, mark: DecimalMark | undefined): number | undefined {
    if (PLAIN.test(text)) return Number(text);
    const settled = numberReadings(text, mark);
    const readings = settled.length > 0 ? settled : numberReadings(text);
    if (readings.length < 2) return readings[0];
    const isBondPrice = inThirtySeconds(text) !== undefined;
    if (isBondPrice && this.hasSwissThousands) return readings[0];
    throw badInput(
      `${this.name} has the ${role} ${quoted(text)}, which has two readings, ${readings.join(isBondPrice ? " and, in 32nds, " : " and ")}, and no other number settles it. Turn that column into numbers.`,
    );
  }

  private newEvidence({ columns, rivals }: Entry<Role>["block"]): [Column<Role>, Evidence][] {
    const all = [...(Object.values(columns) as Column<Role>[]), ...rivals];
    return all
      .filter(({ role }) => isNumeric(this.roles[role].measure))
      .map((column) => {
        if (!this.evidence.has(column)) this.evidence.set(column, { marks: new Set(), sizes: [] });
        return [column, this.evidence.get(column)!];
      });
  }

  private settle(): void {
    const all = [...this.evidence];
    this.mark = onlyOne(all.flatMap(([, { marks }]) => [...marks]));
    const readings = all.map(([{ role }, { sizes }]) => (sizes.length > 0 ? percentReading(role, sizes) : "none"));
    for (const [at, [column, { marks, sizes }]] of all.entries()) {
      const largest = sizes.reduce((most, size) => Math.max(most, size), 0);
      // The other percentages tell how this one was entered, unless that would make it a tenth of a percent or less.
      const sibling = readings.includes("decimals")
        ? "decimals"
        : largest > 0.1 && readings.includes("points") && "points";
      const reading = readings[at] ?? (column.role !== "vol" && sibling);
      this.settled.set(column, {
        mark: onlyOne(marks) ?? this.mark,
        unit: reading === "decimals" ? undefined : column.unit,
        doubt: reading ? undefined : largest,
      });
    }
  }
}
