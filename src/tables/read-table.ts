// The one reader of tables. A vocabulary says what kind of table it is.
import { type InputCell, isBlankOrZero, quoted, type Range } from "../cells/cell";
import type { DateOrder } from "../cells/dates";
import { simplified } from "../cells/names";
import { badInput } from "../refusal";
import { type CaptionDate, datesInCaption } from "./captions";
import { TableDates } from "./dates";
import { Figures } from "./figures";
import { isDated, isNumeric } from "./heading";
import { type Paced, paced } from "./paced";
import { isMissing, textOf } from "./rows";
import { type Caption, type Entry, hasIn, type Layout, rawCell, type Scan, scan, type ScanRequest } from "./scan";
import { type ContractName, contractNameIn } from "./symbols";
import type { Block, Column, Has, Vocabulary } from "./vocabulary";
import { meaningOf } from "./words";

export interface TableRequest<Role extends string> extends ScanRequest<Role> {
  readonly dateOrder?: DateOrder;
}

export interface DatedCaption<Role extends string> extends Caption<Role> {
  readonly dates: readonly CaptionDate[];
}

/** A table whose rows are sorted and whose numbers and dates are settled. */
export class ReadTable<Role extends string> {
  readonly entries: readonly Entry<Role>[];
  readonly layout: Layout<Role>;
  readonly has: Has<Role>;
  private readonly blocks: readonly Block<Role>[];

  constructor(
    readonly name: string,
    readonly vocabulary: Vocabulary<Role>,
    { entries, layout }: Scan<Role>,
    readonly captions: readonly DatedCaption<Role>[],
    /** What each entry's symbol or description says, if either names a contract. */
    readonly contracts: readonly (ContractName | undefined)[],
    readonly figures: Figures<Role>,
    readonly dates: TableDates<Role>,
  ) {
    this.entries = entries;
    this.layout = entries[0]?.layout ?? layout;
    this.blocks = entries.length > 0 ? [...new Set(entries.map(({ block }) => block))] : layout.blocks;
    const roles = new Set((Object.keys(vocabulary.roles) as Role[]).filter(hasIn(this.blocks)));
    this.has = (role) => roles.has(role);
  }

  /**
   * An entry's cell as it would be typed into a formula: a number in years, decimals or plain money; a date as a serial,
   * or as text if it names a time zone; blank where the table has no such column or marks it missing. What is none of
   * these is left as it is, for the caller to refuse.
   */
  cell(entry: Entry<Role>, role: Role): InputCell {
    const column = entry.block.columns[role];
    return column ? this.cellUnder(entry, column) : null;
  }

  cellUnder({ row }: Entry<Role>, column: Column<Role>): InputCell {
    const cell = row[column.index] ?? null;
    const { measure } = this.vocabulary.roles[column.role];
    if (measure === "text" || measure === "contract") return cell;
    const date = isDated(measure) ? this.dates.dateOf(cell) : undefined;
    if (!date) return isNumeric(measure) ? this.figures.read(cell, column) : isMissing(cell) ? null : cell;
    const { serial, zone } = this.dates.settled(`the ${column.role}`, cell, date);
    return zone && date.dmy === date.mdy ? cell : serial;
  }

  /** Refuses the table if a column with one of these roles is in doubt, or another column claims its role and differs. */
  *trust(roles: readonly Role[]): Paced<void> {
    for (const { columns } of this.blocks) {
      const doubted = roles.map((role) => columns[role]).find((column) => column?.doubt);
      if (doubted) throw badInput(`${this.name} has the column ${quoted(doubted.header)}, which ${doubted.doubt}`);
    }
    for (const role of roles) this.dates.checkConversion(role);
    if (!this.blocks.some(({ rivals }) => rivals.some(({ role }) => roles.includes(role)))) return;
    yield* paced(this.entries, (entry) => {
      for (const rival of entry.block.rivals) if (roles.includes(rival.role)) this.checkRival(entry, rival);
    });
  }

  private checkRival(entry: Entry<Role>, rival: Column<Role>): void {
    const { role } = rival;
    const column = entry.block.columns[role]!;
    const [own, other] = [this.cellUnder(entry, column), this.cellUnder(entry, rival)];
    if (isBlankOrZero(other) || typeof other === "object" || (typeof own === "object" && own !== null)) return;
    if (this.agree(own, other, role)) return;
    const isSameName = simplified(column.header) === simplified(rival.header);
    const [first, second] = [column, rival].map(({ header, index }) =>
      isSameName || !header ? String(index + 1) : header,
    );
    const claim = isSameName
      ? `the header "${role}" twice`
      : `two columns for ${role}, ${quoted(first)} and ${quoted(second)}`;
    throw badInput(
      `${this.name} has ${claim}, and they differ in row ${entry.rowNumber}. Say which is meant: add "columns=${role}:${first}" or "columns=${role}:${second}" to the options.`,
    );
  }

  private agree(own: InputCell, other: InputCell, role: Role): boolean {
    const { measure } = this.vocabulary.roles[role];
    const [ownDate, otherDate] = [own, other].map((cell) => isDated(measure) && this.dates.dateOf(cell));
    if (ownDate && otherDate) return Math.abs((ownDate.dmy ?? ownDate.mdy)! - (otherDate.dmy ?? otherDate.mdy)!) < 1;
    if (typeof own !== "number" || typeof other !== "number") return meaningOf(own) === meaningOf(other);
    // One may be the other rounded. Counts of days and years differ by a day or two with how they are counted.
    const slack = measure === "time" ? 0.006 : 0;
    return Math.abs(own - other) <= slack + 5e-4 * Math.abs(own);
  }
}

function contractOf<Role extends string>(entry: Entry<Role>, roles: readonly Role[]): ContractName | undefined {
  for (const role of roles) {
    const name = contractNameIn(textOf(rawCell(entry, role)));
    if (name) return name;
  }
  return undefined;
}

export function* readTable<Role extends string>(
  range: Range,
  vocabulary: Vocabulary<Role>,
  request: TableRequest<Role>,
): Paced<ReadTable<Role>> {
  const { name, dateOrder } = request;
  const scanned = yield* scan(range, vocabulary, request);
  const { entries } = scanned;
  const naming = (Object.keys(vocabulary.roles) as Role[]).filter(
    (role) => vocabulary.roles[role].measure === "contract",
  );
  const contracts = yield* paced(entries, (entry) => contractOf(entry, naming));
  const captions = yield* paced(scanned.captions, (caption) => ({
    ...caption,
    dates: caption.layout ? [] : datesInCaption(caption.row),
  }));
  const inCaptions = captions.flatMap(({ dates }) => dates.map(({ date }) => date));
  const figures = yield* Figures.of(name, vocabulary, entries);
  const dates = yield* TableDates.of(name, vocabulary, entries, contracts, inCaptions, dateOrder);
  return new ReadTable(name, vocabulary, scanned, captions, contracts, figures, dates);
}
