// The two levels of a corridor.
import { type InputCell, isBlank } from "../../cells/cell";
import { readNumber } from "../../cells/numbers";
import { badInput } from "../../refusal";
import type { CellArgument, Inputs } from "../core/argument";

function readLevel(name: string, cell: InputCell): number {
  const value = typeof cell !== "number" && isBlank(cell) ? 0 : readNumber(name, cell);
  if (value >= 0) return value;
  throw badInput(`${name} ${value} is below 0. Enter a level of the spot.`);
}

/** `lower` and `upper`, where a blank is 0. `checkMissing` is called if either is 0, and throws unless that is allowed. */
export function levelArguments(
  help: (name: "lower" | "upper") => string,
  checkMissing: (lower: number, upper: number) => void,
): readonly [CellArgument<"lower", number>, CellArgument<"upper", number>] {
  const level = <Key extends "lower" | "upper">(key: Key): CellArgument<Key, number> => ({
    key,
    name: key,
    help: help(key),
    readCell: (cell) => readLevel(key, cell),
  });
  function verify(inputs: Readonly<Inputs>): void {
    const { lower, upper } = inputs as Record<"lower" | "upper", number>;
    if (lower === 0 || upper === 0) checkMissing(lower, upper);
    else if (lower >= upper) throw badInput(`lower ${lower} is not below upper ${upper}. Check their order.`);
  }
  return [level("lower"), { ...level("upper"), verify }];
}
