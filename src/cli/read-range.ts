import { readFileSync } from "node:fs";
import type { Range } from "../cells/cell";
import { readDelimited } from "../cells/delimited";
import { Refusal } from "../refusal";
import { codeOf, Failure } from "./failure";

/** The cells of a CSV or TSV file. */
export function readRange(file: string, onWarning: (message: string) => void): Range {
  let range: Range;
  try {
    range = readDelimited(file, readFileSync(file), onWarning);
  } catch (thrown) {
    if (thrown instanceof Refusal) throw new Failure(thrown.message);
    const reasons: Record<string, string> = { ENOENT: "there is no such file", EISDIR: "it is a folder" };
    const reason = reasons[codeOf(thrown) ?? ""] ?? (thrown as Error).message;
    throw new Failure(`Cannot read "${file}": ${reason}. Put the path of a CSV or TSV file after the @.`);
  }
  if (range.length === 0) throw new Failure(`"${file}" is empty. To omit an argument, pass "" in its place.`);
  return range;
}
