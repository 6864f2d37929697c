// Sorts a table's rows into headers, entries and captions.
import { type InputCell, isBlankOrZero, quoted, type Range } from "../cells/cell";
import { passErrors } from "../cells/passed-error";
import { badInput } from "../refusal";
import { type Assignment, columnsAssigned, isByNumber, isIgnoring, isNone, notInTable } from "./assignments";
import { blockOf, checkRoles, claimsByName, isWordsAlone, roleAssigned, settledClaims } from "./columns";
import { type Lines, linesOf } from "./lines";
import { type Paced, paced } from "./paced";
import { isDateOrTenor, isFigure, isFilled, isTotalLabel, isWord, type Row, textOf } from "./rows";
import type { Block, Column, Has, Vocabulary } from "./vocabulary";

/** A header, with one block for each entry in a row under it. */
export interface Layout<Role extends string> {
  readonly header: Row;
  readonly blocks: readonly Block<Role>[];
}

/** Where one entry stands in the table. */
export interface Entry<Role extends string> {
  readonly row: Row;
  /** From 1, within the range. */
  readonly rowNumber: number;
  readonly block: Block<Role>;
  readonly layout: Layout<Role>;
}

/** A row that is no entry: a title, a header, the heading of a section or a note. Totals are not kept. */
export interface Caption<Role extends string> {
  readonly row: Row;
  readonly entriesAbove: number;
  /** Set if it is a header. */
  readonly layout?: Layout<Role>;
}

export interface Scan<Role extends string> {
  readonly entries: readonly Entry<Role>[];
  readonly captions: readonly Caption<Role>[];
  /** The last header. */
  readonly layout: Layout<Role>;
}

export interface ScanRequest<Role extends string> {
  /** What messages call the table. */
  readonly name: string;
  readonly columns?: readonly Assignment[];
  /** The formula's other tables, which may be what an assignment is for. */
  readonly besides?: readonly Vocabulary<string>[];
  /** What the caller will ask for beyond the vocabulary, so that one error lists it all. */
  alsoMissing?(has: Has<Role>): Role[];
  /** What to add to the error for a missing header. */
  readonly advice?: string;
  /** Takes the likeliest header even if it lacks a column, to show how it is read. */
  readonly isLenient?: boolean;
  /** May refuse, as the entries mount up. */
  checkCount?(entries: number): void;
}

export function rawCell<Role extends string>(entry: Pick<Entry<Role>, "row" | "block">, role: Role): InputCell {
  const column = entry.block.columns[role];
  return column === undefined ? null : (entry.row[column.index] ?? null);
}

export const hasIn =
  <Role extends string>(blocks: readonly Block<Role>[]): Has<Role> =>
  (role) =>
    blocks.some(({ columns }) => columns[role] !== undefined);

/** The error for the roles that a table lacks. `advice` adds any other way to give them. */
export function missingHeaders(name: string, roles: readonly string[], advice = ""): Error {
  const names = roles.map((role) => `"${role}"`);
  const listed = names.length > 1 ? `${names.slice(0, -1).join(", ")} or ${names.at(-1)}` : names[0];
  return badInput(
    `${name} has no header ${listed}. Select the table with its header row, or name its own headers in the options, as in "columns=${roles[0]}:Header".${advice && ` ${advice}`}`,
  );
}

/** Past this many rows with no header, there is none. */
const MOST_TITLE_ROWS = 500;
const SAMPLE_ROWS = 300;

const hasData = (row: Row): boolean => row.some((cell) => isFigure(cell) || (isWord(cell) && /\d/.test(cell)));

/** Finds headers, and remembers them, since a table may repeat its own for every section. */
class Headers<Role extends string> {
  private readonly known = new Map<string, Layout<Role> | undefined>();
  /** The row that came nearest to being a header. */
  nearest?: Layout<Role> & { readonly score: number; readonly at: number };

  constructor(
    private readonly vocabulary: Vocabulary<Role>,
    private readonly source: Lines,
    private readonly assignments: readonly Assignment[],
  ) {}

  layoutAt(at: number, row: Row, above: Row): Layout<Role> | undefined {
    const key = [...(isWordsAlone(above) ? above : []), "\n", ...row].map(textOf).join("\t");
    if (!this.known.has(key)) this.known.set(key, this.newLayout(at, row, above));
    return this.known.get(key);
  }

  private newLayout(at: number, row: Row, above: Row): Layout<Role> | undefined {
    const { vocabulary, assignments } = this;
    const byName = claimsByName(vocabulary, row, above);
    const pointed = assignments.flatMap((assignment) => columnsAssigned(assignment, row));
    const isName = (cell: InputCell): boolean => isWord(cell) && !isDateOrTenor(cell);
    if (pointed.some((index) => isFilled(row[index]) && !isName(row[index]))) return undefined;
    const score = new Set([...byName.map(({ index }) => index), ...pointed.filter((index) => isName(row[index]))]).size;
    if (score === 0 && (this.nearest || row.filter(isName).length < 2 || hasData(row))) return undefined;
    const claims = settledClaims(vocabulary, byName, row, this.rowsUnder(at, row), assignments);
    const layout = this.layoutOf(claims, row, above);
    if (score > 0 && vocabulary.missing(hasIn(layout.blocks)).length === 0) return layout;
    const worth = score + row.filter(isName).length / 100;
    if (worth > (this.nearest?.score ?? 0)) this.nearest = { ...layout, score: worth, at };
    return undefined;
  }

  /** The layout of a table with no header: from `columns=` by number, or from what its cells are. */
  unheaded(): Layout<Role> | undefined {
    const { vocabulary, assignments } = this;
    const rows = this.rowsUnder(-1, []);
    const header = Array.from({ length: Math.max(0, ...rows.map((row) => row.length)) }, () => null);
    const roles = assignments.some(isByNumber) ? [] : vocabulary.unheaded?.(this.firstRows());
    const claims = roles?.flatMap((role, index) =>
      role ? [{ role, name: "", tier: 0, rank: 0, index, header: "" }] : [],
    );
    const assigned = roles?.length === 0 ? settledClaims(vocabulary, [], header, rows, assignments) : [];
    const layout = claims && this.layoutOf([...claims, ...assigned], header, []);
    return layout && vocabulary.missing(hasIn(layout.blocks)).length === 0 ? layout : undefined;
  }

  private layoutOf(claims: readonly Column<Role>[], header: Row, above: Row): Layout<Role> {
    return { header, blocks: this.vocabulary.blocksOf?.(claims, header, above) ?? [blockOf(claims)] };
  }

  private firstRows(): Row[] {
    return this.source.lines.slice(0, SAMPLE_ROWS).map(this.source.cellsOf);
  }

  /** Some rows of data under a header, up to the next one that differs from it. */
  private rowsUnder(at: number, header: Row): Row[] {
    const { lines, cellsOf } = this.source;
    const rows: Row[] = [];
    const least = Math.min(2, header.filter(isFilled).length);
    for (let next = at + 1; next < Math.min(lines.length, at + 1 + SAMPLE_ROWS); next++) {
      const row = cellsOf(lines[next]);
      if (row.filter(isFilled).length < least || row.some(isTotalLabel)) continue;
      if (hasData(row)) rows.push(row);
      else if (
        at >= 0 &&
        row.map(textOf).join() !== header.map(textOf).join() &&
        claimsByName(this.vocabulary, row, []).length > 2
      )
        break;
    }
    return rows;
  }
}

function* sortRows<Role extends string>(
  source: Lines,
  vocabulary: Vocabulary<Role>,
  request: ScanRequest<Role>,
  layoutAt: Headers<Role>["layoutAt"],
  first?: Layout<Role>,
): Paced<Scan<Role> | undefined> {
  const entries: Entry<Role>[] = [];
  const captions: Caption<Role>[] = [];
  let layout = first;
  let above: Row = [];
  yield* paced(source.lines, (line, at) => {
    if (!layout && captions.length > MOST_TITLE_ROWS) return;
    const row = source.cellsOf(line);
    if (row.every(isBlankOrZero)) return;
    const entriesAbove = entries.length;
    const holdsEntry = (block: Block<Role>): boolean =>
      vocabulary.holdsEntry((role) => rawCell({ row, block }, role), row, { block, entriesAbove });
    if (layout?.blocks.some(holdsEntry)) {
      for (const block of layout.blocks) entries.push({ row, rowNumber: at + 1, block, layout });
      above = [];
      return request.checkCount?.(entries.length);
    }
    const header = layoutAt(at, row, above);
    above = row;
    if (header || !layout || !row.some(isTotalLabel)) captions.push({ row, entriesAbove, layout: header });
    layout = header ?? layout;
  });
  return layout && { entries, captions, layout };
}

/** Finds the header under any title, and the entries under it. There may be none of those. */
export function* scan<Role extends string>(
  range: Range,
  vocabulary: Vocabulary<Role>,
  request: ScanRequest<Role>,
): Paced<Scan<Role>> {
  const { name, columns = [], besides = [] } = request;
  checkRoles([vocabulary as Vocabulary<string>, ...besides], columns);
  const source = linesOf(range);
  const headers = new Headers(vocabulary, source, columns);
  const sort = (layoutAt: Headers<Role>["layoutAt"], first?: Layout<Role>): Paced<Scan<Role> | undefined> =>
    sortRows(source, vocabulary, request, layoutAt, first);

  let found = yield* sort((at, row, above) => headers.layoutAt(at, row, above));
  const { nearest } = headers;
  const unheaded = found ? undefined : headers.unheaded();
  if (unheaded) found = yield* sort(() => undefined, unheaded);
  else if (!found && nearest && request.isLenient)
    found = yield* sort((at) => (at === nearest.at ? nearest : undefined));

  const seen = [...(found?.captions ?? []).flatMap(({ layout }) => layout ?? []), found?.layout ?? nearest];
  const isOwn = (one: Assignment): boolean =>
    !isNone(one) && !besides.some((other) => isIgnoring(one) || roleAssigned(other, one.role));
  const stray = columns.find(
    (one) => isOwn(one) && !seen.some((any) => any && columnsAssigned(one, any.header)[0] >= 0),
  );
  if (found && !stray) return found;
  passErrors(name, range.slice(0, MOST_TITLE_ROWS));
  if (stray) throw notInTable(name, stray);
  const has = hasIn(nearest?.blocks ?? []);
  const doubted = nearest?.blocks
    .flatMap((block) => Object.values<Column | undefined>(block.columns))
    .find((one) => one?.doubt);
  throw missingHeaders(
    name,
    [...new Set([...vocabulary.missing(has), ...(request.alsoMissing?.(has) ?? [])])],
    doubted ? `Its column ${quoted(doubted.header)} ${doubted.doubt}` : request.advice,
  );
}
