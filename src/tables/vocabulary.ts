// All that the reader knows of one kind of table.
import type { InputCell } from "../cells/cell";
import { CALL, PUT, type Side } from "../engine/market/contract";
import { type Heading, type Measure, type Unit, unitSuits } from "./heading";
import type { Row } from "./rows";

/** Something that a column can be. `cells` are the first of the column's cells that are not blank, 0 or missing. */
export interface RoleDeclaration {
  /**
   * Its headers, in lower case with no spaces. Names between the same bars mean one thing, so two such columns must
   * agree. Those after a bar serve only where there is none before it.
   */
  readonly names: string;
  readonly measure: Measure;
  /** Headers that are too many to list. They come after the names. */
  readonly like?: RegExp;
  /** False where the cells show that the header means something else. */
  holds?(cells: Row, column: Named): boolean;
  /** Why the column cannot be taken at its word, as a sentence that follows its header, and what to do. */
  doubt?(cells: Row, column: Named): string | undefined;
  /** The same for a header that says it is something else, which stands even against `columns=`. */
  readonly contradiction?: (header: string) => string | undefined;
  /** True where the cells give the role away, whatever stands above them. */
  isEvident?(cells: Row): boolean;
}

/** A header as one of a role's names. */
export interface Named<Role extends string = string> {
  readonly role: Role;
  /** As the vocabulary lists it. */
  readonly name: string;
  /** The bars before it, and the names before it. */
  readonly tier: number;
  readonly rank: number;
  readonly unit?: Unit;
  /** Set where the header says whose column it is, as "Call Bid" does. */
  readonly side?: Side;
}

export interface Column<Role extends string = string> extends Named<Role> {
  readonly index: number;
  readonly header: string;
  readonly doubt?: string;
  /** True where the rows under it hold nothing. */
  readonly isEmpty?: boolean;
}

/** The columns of one entry in a row. */
export interface Block<Role extends string> {
  readonly columns: Readonly<Partial<Record<Role, Column<Role>>>>;
  /** Columns with as good a claim to a role as the one that has it. */
  readonly rivals: readonly Column<Role>[];
  /** Set where the header says that these are calls, or puts. */
  readonly side?: Side;
}

/** A row as one block sees it. */
export type CellIn<Role extends string> = (role: Role) => InputCell;

export type Has<Role extends string> = (role: Role) => boolean;

export interface Vocabulary<Role extends string> {
  readonly roles: Readonly<Record<Role, RoleDeclaration>>;
  /** Whether a header may say "call" or "put" before or after its name. */
  readonly isSided?: boolean;
  /** What a row lacks to be the header, each as a role that `columns=` takes. */
  missing(has: Has<Role>): Role[];
  /** Whether a row under the header is one of the table's entries, even a spoilt one, and not a total or a note. */
  holdsEntry(cellIn: CellIn<Role>, row: Row, place: { block: Block<Role>; entriesAbove: number }): boolean;
  /** For a table that may have several entries in a row. */
  blocksOf?(claims: readonly Column<Role>[], header: Row, above: Row): Block<Role>[];
  /** The role of each column of a table that has no header that is known, if its cells tell. */
  unheaded?(rows: readonly Row[]): readonly (Role | undefined)[] | undefined;
}

type AnyVocabulary<Role extends string> = Pick<Vocabulary<Role>, "roles" | "isSided">;

export const declarationsOf = <Role extends string>({ roles }: AnyVocabulary<Role>): [Role, RoleDeclaration][] =>
  Object.entries(roles) as [Role, RoleDeclaration][];

/** After every listed name. */
export const LAST_PLACE = { tier: 99, rank: 999 };

const indices = new WeakMap<object, Map<string, Named[]>>();

function indexOf<Role extends string>(vocabulary: AnyVocabulary<Role>): Map<string, Named<Role>[]> {
  let index = indices.get(vocabulary.roles);
  if (!index) {
    indices.set(vocabulary.roles, (index = new Map()));
    for (const [role, { names }] of declarationsOf(vocabulary)) {
      let tier = 0;
      for (const [rank, name] of names.split(" ").entries()) {
        if (name === "|") tier++;
        else index.set(name, [...(index.get(name) ?? []), { role, name, tier, rank }]);
      }
    }
  }
  return index as Map<string, Named<Role>[]>;
}

const SIDE_WORDS = ["calls", "call", "puts", "put", "ce", "pe", "c", "p"];

function sidedNames<Role extends string>(index: Map<string, Named<Role>[]>, key: string): Named<Role>[] {
  for (const word of SIDE_WORDS) {
    const rests = [key.startsWith(word) && key.slice(word.length), key.endsWith(word) && key.slice(0, -word.length)];
    const found = rests.flatMap((rest) => (rest && rest.length > 1 && index.get(rest)) || []);
    if (found.length > 0) return found.map((named) => ({ ...named, side: word.startsWith("c") ? CALL : PUT }));
  }
  return [];
}

/** Every role that a header can stand for. */
export function rolesNamed<Role extends string>(vocabulary: AnyVocabulary<Role>, heading: Heading): Named<Role>[] {
  const index = indexOf(vocabulary);
  const { whole, stems, unit } = heading;
  const suits = ({ role }: Named<Role>): boolean => !unit || unitSuits(unit, vocabulary.roles[role].measure);
  const withUnit = (named: Named<Role>): Named<Role> => (suits(named) ? { ...named, unit } : named);
  const lookUps = [(key: string) => index.get(key) ?? []];
  if (vocabulary.isSided) lookUps.push((key) => sidedNames(index, key));
  for (const lookUp of lookUps) {
    // A percentage of something is not that thing, so a stem counts only with a unit that suits it.
    const found = [lookUp(whole), ...stems.map((stem) => lookUp(stem).filter(suits))].find((some) => some.length > 0);
    if (found) return found.map(withUnit);
  }
  return declarationsOf(vocabulary)
    .filter(([, { like }]) => like && stems.some((stem) => like.test(stem)))
    .map(([role]) => ({ role, name: whole, ...LAST_PLACE }))
    .filter(suits)
    .map(withUnit);
}
