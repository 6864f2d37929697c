// Which column of a header has which role: by its name, by its cells, or as `columns=` says.
import { type InputCell, isBlankOrZero, quoted } from "../cells/cell";
import { alternatives } from "../cells/names";
import { badInput } from "../refusal";
import { type Assignment, columnsAssigned, isIgnoring, isNone } from "./assignments";
import { headingOf } from "./heading";
import { qualifierDoubt, unitWritten } from "./qualifiers";
import { isFilled, isMissing, type Row, textOf } from "./rows";
import {
  type Block,
  type Column,
  declarationsOf,
  LAST_PLACE,
  type Named,
  rolesNamed,
  type Vocabulary,
} from "./vocabulary";

/** A title has figures in it; the two rows of a header have words alone. */
export const isWordsAlone = (row: Row): boolean =>
  row.every((cell) => isBlankOrZero(cell) || (typeof cell === "string" && !/\d/.test(cell)));

function named<Role extends string>(vocabulary: Vocabulary<Role>, cell: InputCell): Named<Role>[] {
  const heading = headingOf(cell);
  return heading ? rolesNamed(vocabulary, heading) : [];
}

/** What a row's cells would be by their names alone, if it is a header, perhaps together with the row above it. */
export function claimsByName<Role extends string>(vocabulary: Vocabulary<Role>, row: Row, above: Row): Column<Role>[] {
  const upper = isWordsAlone(above) && isWordsAlone(row) && row.filter(isFilled).length > 1 ? above : [];
  return row.flatMap((cell, index) => {
    const [top, own] = [textOf(upper[index]), textOf(cell)];
    // A title's one cell is no header for the blank under it.
    const joined = top && (own || upper.filter(isFilled).length > 1) ? named(vocabulary, `${top} ${own}`) : [];
    const header = joined.length > 0 ? `${top} ${own}`.trim() : own;
    return (joined.length > 0 ? joined : named(vocabulary, cell)).map((claim) => ({ ...claim, index, header }));
  });
}

/** The role that an assignment names: the role itself, or the one that has it as its best name. */
export function roleAssigned<Role extends string>(vocabulary: Vocabulary<Role>, text: string): Named<Role> | undefined {
  const found = named(vocabulary, text).sort((first, second) => first.rank - second.rank);
  const own = declarationsOf(vocabulary).find(([role]) => role.toLowerCase() === headingOf(text)?.whole)?.[0];
  return own ? (found.find(({ role }) => role === own) ?? { role: own, name: own, ...LAST_PLACE }) : found[0];
}

export function checkRoles(vocabularies: readonly Vocabulary<string>[], assignments: readonly Assignment[]): void {
  const stray = assignments.find((one) => !isIgnoring(one) && !vocabularies.some((any) => roleAssigned(any, one.role)));
  if (!stray) return;
  const roles = [...new Set(vocabularies.flatMap(({ roles }) => Object.keys(roles))), "ignore"];
  throw badInput(`columns has no role ${quoted(stray.role)}. Put the role before the colon: ${alternatives(roles)}.`);
}

function claimsAssigned<Role extends string>(
  vocabulary: Vocabulary<Role>,
  assignment: Assignment,
  header: Row,
  byName: readonly Column<Role>[],
): Column<Role>[] {
  const given = isIgnoring(assignment) || isNone(assignment) ? undefined : roleAssigned(vocabulary, assignment.role);
  if (!given) return [];
  return columnsAssigned(assignment, header).map((index) => {
    const text = textOf(header[index]);
    const { measure, contradiction } = vocabulary.roles[given.role];
    const unit = unitWritten(text, measure) ?? given.unit;
    const doubt = contradiction?.(text) ?? qualifierDoubt(text, given.role, measure);
    const side = given.side ?? byName.find((claim) => claim.index === index)?.side;
    return { ...given, tier: -1, rank: -1, unit, side, index, header: text, doubt };
  });
}

const MOST_SAMPLED = 60;

/** The first cells of a column that hold something. */
export function sampleOf(rows: readonly Row[], index: number): Row {
  const cells: InputCell[] = [];
  for (let at = 0; at < rows.length && cells.length < MOST_SAMPLED; at++) {
    const cell = rows[at][index] ?? null;
    if (isFilled(cell) && !isMissing(cell) && typeof cell !== "object") cells.push(cell);
  }
  return cells;
}

/** The claims that stand once names are held against the rows under them, and `columns=` has had its say. */
export function settledClaims<Role extends string>(
  vocabulary: Vocabulary<Role>,
  byName: readonly Column<Role>[],
  header: Row,
  rows: readonly Row[],
  assignments: readonly Assignment[],
): Column<Role>[] {
  const assigned = assignments.flatMap((assignment) => claimsAssigned(vocabulary, assignment, header, byName));
  const ignored = assignments.filter(isIgnoring).flatMap((assignment) => columnsAssigned(assignment, header));
  const refused = assignments.filter(isNone).map(({ role }) => roleAssigned(vocabulary, role)?.role);
  const isFree = ({ index, role, side }: Column<Role>): boolean =>
    !ignored.includes(index) &&
    !refused.includes(role) &&
    !assigned.some((one) => one.index === index || (one.role === role && (!one.side || one.side === side)));

  const held = byName.filter(isFree).flatMap((claim) => {
    const { holds, doubt, measure, contradiction } = vocabulary.roles[claim.role];
    const cells = sampleOf(rows, claim.index);
    if (holds && !holds(cells, claim)) return [];
    const bracket = /[([].*/.exec(claim.header)?.[0] ?? "";
    const reason =
      doubt?.(cells, claim) ?? contradiction?.(claim.header) ?? qualifierDoubt(bracket, claim.role, measure);
    // An empty column gives way to a filled one, however it is named.
    return [{ ...claim, doubt: reason, isEmpty: cells.length === 0 }];
  });
  const claims = held.filter(
    (claim) =>
      !claim.isEmpty || !held.some((one) => one.role === claim.role && one.rank !== claim.rank && !one.isEmpty),
  );
  const evident = declarationsOf(vocabulary).flatMap(([role, { isEvident }]) => {
    if (!isEvident || claims.some((claim) => claim.role === role && !claim.doubt && !claim.isEmpty)) return [];
    return header.flatMap((cell, index) => {
      const claim = { role, name: "", ...LAST_PLACE, index, header: textOf(cell) };
      const cells = isFree(claim) && !claims.some((one) => one.index === index) ? sampleOf(rows, index) : [];
      return cells.length > 0 && isEvident(cells) ? [claim] : [];
    });
  });
  const isReplaced = (claim: (typeof claims)[number]): boolean =>
    claim.isEmpty && evident.some(({ role }) => role === claim.role);
  return [...assigned, ...claims.filter((claim) => !isReplaced(claim)), ...evident];
}

const byStanding = (first: Column, second: Column): number =>
  Number(Boolean(first.doubt)) - Number(Boolean(second.doubt)) || first.rank - second.rank;

/** For each role, its claims from the best name down. One that is in doubt comes last. */
export function claimsByRole<Role extends string>(claims: readonly Column<Role>[]): Map<Role, Column<Role>[]> {
  const byRole = new Map<Role, Column<Role>[]>();
  for (const claim of [...claims].sort(byStanding))
    if (!byRole.get(claim.role)?.push(claim)) byRole.set(claim.role, [claim]);
  return byRole;
}

/** Gives each role to its best claim. */
export function blockOf<Role extends string>(claims: readonly Column<Role>[], side?: Block<Role>["side"]): Block<Role> {
  const columns: Partial<Record<Role, Column<Role>>> = {};
  const rivals: Column<Role>[] = [];
  for (const [role, [best, ...others]] of claimsByRole(claims)) {
    columns[role] = best;
    rivals.push(...others.filter((other) => other.tier === best.tier && !other.doubt && other.index !== best.index));
  }
  return { columns, rivals, side };
}
