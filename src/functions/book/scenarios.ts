// The moves of BOOK.PNL, lined up as Excel lines up arrays.
import type { Job } from "../../batch/task";
import { type CellError, type InputCell, isBlank, quoted, type Range } from "../../cells/cell";
import { readNumber } from "../../cells/numbers";
import { datedIn, readTime, tenorIn } from "../../cells/times";
import type { Leg } from "../../engine/book/leg";
import { badInput, noAnswer, rounded, slip } from "../../refusal";
import { paced } from "../../tables/paced";
import { isPercentText } from "../arguments/rates";
import type { CellArgument, Context, RangeArgument } from "../core/argument";
import { Broadcast } from "../core/broadcast";
import { errorCell } from "../core/errors";
import { checkCellCount } from "../core/formula";

export interface Scenario {
  readonly spotMove: number;
  readonly volMove: number;
  /** In years. */
  readonly horizon: number;
}

const DAYS_A_YEAR = 365;

function move<Key extends string>(name: Key, help: string, slipsFrom: number): CellArgument<Key, number> {
  return {
    key: name,
    name,
    help,
    readCell(cell, { checks }) {
      const value = isBlank(cell) ? 0 : readNumber(name, cell);
      if (!checks || Math.abs(value) < slipsFrom || isPercentText(cell)) return value;
      throw slip(
        `${name} ${value} is ${rounded(100 * value)}%. For ${value}%, enter ${rounded(value / 100)} or ${value}%.`,
      );
    },
  };
}

function readHorizon(cell: InputCell, context: Context): number {
  if (isBlank(cell)) return 0;
  const isCount = (tenorIn(cell) ?? datedIn(cell)) === undefined;
  const years = isCount ? readNumber("days", cell) / DAYS_A_YEAR : readTime("days", cell, context);
  if (years >= 0) return years;
  throw badInput(`days ${quoted(cell)} is in the past. Enter 0 or more, or a date from asOf on.`);
}

const MOVES: readonly CellArgument[] = [
  move("spotMove", "5% moves each spot by 5% times its beta. 0 if omitted.", 2),
  move("volMove", "2% adds two points to each vol. 0 if omitted.", 1),
  { key: "horizon", name: "days", help: "Calendar days from asOf, or a date. 0 if omitted.", readCell: readHorizon },
];

/** They are read once the book is, since a date among them needs its asOf. */
const unread = <Key extends string>(key: Key, { name, help }: CellArgument): RangeArgument<Key, Range | null> => ({
  key,
  name,
  help,
  isOptional: true,
  readRange: (range) => range,
});

export const MOVE_ARGUMENTS = [
  unread("spotMove", MOVES[0]),
  unread("volMove", MOVES[1]),
  unread("days", MOVES[2]),
] as const;

/** Refuses a scenario that takes a spot or a vol below 0. */
function checkerFor(legs: readonly Leg[]): (scenario: Scenario) => void {
  const byBeta = [...legs].sort((first, second) => first.beta - second.beta);
  const extremes = byBeta.length > 0 ? [byBeta[0], byBeta[byBeta.length - 1]] : [];
  const [calmest] = legs
    .flatMap((leg) => (leg.kind === "option" && leg.contract.years > 0 ? [leg] : []))
    .sort((first, second) => first.contract.vol - second.contract.vol);
  return ({ spotMove, volMove }) => {
    const sunk = extremes.find(({ beta }) => beta * spotMove < -1);
    if (sunk) {
      const beta = sunk.beta === 1 ? "" : `, at its beta of ${sunk.beta},`;
      throw noAnswer(
        `spotMove ${rounded(spotMove)}${beta} takes the spot of positions row ${sunk.row} below 0. Use a smaller move.`,
      );
    }
    if (calmest && calmest.contract.vol + volMove < -Number.EPSILON)
      throw noAnswer(
        `volMove ${rounded(volMove)} takes the vol of positions row ${calmest.row}, ${rounded(calmest.contract.vol, 4)}, below 0. Use a smaller move.`,
      );
  };
}

export interface ScenarioGrid {
  readonly width: number;
  /** Row after row. */
  readonly scenarios: readonly (Scenario | CellError)[];
}

export function* readScenarios(
  moves: readonly (Range | null)[],
  legs: readonly Leg[],
  context: Context,
  shown: number,
): Job<ScenarioGrid> {
  const broadcast = new Broadcast(MOVES, moves, context);
  const { rows, columns: width } = broadcast;
  if (shown > 1 && width > 1)
    throw badInput(
      `${shown} output columns need the scenarios in one column, but these ranges make a table ${width} wide. Show one column, or list the scenarios downwards.`,
    );
  checkCellCount(rows * width * shown);
  const check = checkerFor(legs);
  const scenarios = yield* paced(new Array<undefined>(rows * width), (_, place) => {
    try {
      const scenario = broadcast.read(Math.floor(place / width), place % width) as unknown as Scenario;
      check(scenario);
      return scenario;
    } catch (thrown) {
      return errorCell(thrown);
    }
  });
  return { width, scenarios };
}
