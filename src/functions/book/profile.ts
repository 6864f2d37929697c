import type { Job } from "../../batch/task";
import { type Cell, type Table } from "../../cells/cell";
import { forwardOf } from "../../engine/book/forward";
import type { OptionLeg } from "../../engine/book/leg";
import { chanceOfProfit, type Profile, profileCost, profileOf } from "../../engine/book/profile";
import { badInput, noAnswer } from "../../refusal";
import type { Options } from "../core/options";
import { tableFormula } from "../core/table-formula";
import { perform, task } from "../core/work";
import { BOOK_ARGUMENTS, BOOK_OPTIONS, type BookInputs } from "./arguments";
import { BOOK_EXAMPLE } from "./example";
import { type BookRow, legsOf, whole } from "./position";
import { readBook, underlyingChoices } from "./read-book";
import { type Valued, valued } from "./valued";

const profileTask = task({ name: "book profile", cost: profileCost, run: profileOf });

function checkOneUnderlying(rows: readonly BookRow[]): void {
  const names = [...new Set(rows.map(({ underlying }) => underlying))].filter(Boolean);
  if (names.length < 2) return;
  throw badInput(
    `positions has ${names.length} underlyings, and a profile is of one. Add ${underlyingChoices(names)} to the options.`,
  );
}

/** The option that is struck nearest the spot; of several, the first to expire, and then the one with the higher vol. */
function nearestTheMoney(options: readonly OptionLeg[]): OptionLeg {
  const away = ({ contract, spot }: OptionLeg): number => Math.abs(contract.strike - spot);
  return [...options].sort(
    (one, other) =>
      away(one) - away(other) || one.contract.years - other.contract.years || other.contract.vol - one.contract.vol,
  )[0];
}

function chanceIn(profile: Profile, options: readonly OptionLeg[], first: OptionLeg | undefined): Cell {
  if (!first)
    return { error: "#N/A", message: "chance needs an option, for its expiry and vol. Add one to the positions." };
  const { contract } = first;
  return chanceOfProfit(
    profile,
    forwardOf(contract),
    nearestTheMoney(options).contract.vol * Math.sqrt(contract.years),
  );
}

const costOf = (positions: readonly Valued[]): number =>
  positions.reduce((sum, { quantity, cost, unit }) => sum + quantity * (cost ?? unit.price), 0);

const boundOf = (value: number): Cell => (value === Infinity ? "unlimited" : value);

function* profileTable(inputs: BookInputs, options: Options<typeof BOOK_OPTIONS>): Job<Table> {
  const { accuracy } = options;
  const rows = yield* readBook(inputs, options, true);
  checkOneUnderlying(rows);
  const positions = whole(yield* valued(rows, false, accuracy));
  // A row that has been closed out has no say in which expiry is first.
  const legs = legsOf(positions).filter(({ quantity }) => quantity !== 0);
  if (legs.length === 0) throw noAnswer("Every position has expired or has no quantity. Check asOf and the expiries.");
  const held = legs
    .filter((leg) => leg.kind === "option")
    .sort((one, other) => one.contract.years - other.contract.years);
  const [first] = held;
  const futuresEnds = legs.flatMap((leg) => (leg.kind === "future" ? [leg.contract.years] : []));
  const horizon = first?.contract.years ?? (futuresEnds.length > 0 ? Math.min(...futuresEnds) : 0);
  const { spot } = first ?? legs[0];
  const profile = yield* perform(profileTask({ legs, spot, cost: costOf(positions), horizon, accuracy }));
  return [
    // Nothing is paid for a future.
    ["cost", costOf(positions.filter(({ type }) => type !== "future"))],
    ["maxProfit", boundOf(profile.most)],
    ["maxLoss", boundOf(-profile.least)],
    ["chance", chanceIn(profile, held, first)],
    ...profile.breakEvens.map((level) => ["breakEven", level]),
  ];
}

export const bookProfile = tableFormula({
  name: "BOOK.PROFILE",
  category: "Books",
  summary:
    "A strategy on one underlying at its first expiry: cost, maxProfit, maxLoss, the chance of a profit, and each breakEven.",
  args: BOOK_ARGUMENTS,
  options: BOOK_OPTIONS,
  header: ["name", "value"],
  example: BOOK_EXAMPLE,
  compute: profileTable,
});
