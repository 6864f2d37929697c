import { isBlank, isBlankOrZero, type Range } from "../../cells/cell";
import { readNumber } from "../../cells/numbers";
import { correlationFactor, type Matrix } from "../../engine/math/correlation";
import { badInput } from "../../refusal";
import { type RangeArgument, requiredRange, shapeOf } from "../core/argument";

/** A checked matrix with its loadings, or one number for every pair of assets. */
export type Correlation = number | { readonly loadings: Matrix };

/** The matrix is factorised on the page, and this many take a few milliseconds. */
export const MOST_ASSETS = 200;

function checkAssetCount(assets: number): void {
  if (assets > MOST_ASSETS)
    throw badInput(`correlation would cover ${assets} assets; the limit is ${MOST_ASSETS}. Use fewer.`);
}

function readMatrix(range: Range): Matrix {
  if (range.length !== range[0].length)
    throw badInput(`correlation has ${shapeOf(range)}. Select a square matrix, without its headings.`);
  checkAssetCount(range.length);
  // Excel's own Correlation tool fills in only the lower triangle.
  const isEmptySide = (side: number): boolean =>
    range.every((cells, row) => cells.every((cell, column) => side * (column - row) <= 0 || isBlankOrZero(cell)));
  const emptySide = [1, -1].find(isEmptySide) ?? 0;
  const entryAt = (row: number, column: number): number =>
    row !== column && isBlank(range[row][column])
      ? 0
      : readNumber(`correlation row ${row + 1}, column ${column + 1}`, range[row][column]);
  return range.map((cells, row) =>
    cells.map((_, column) => (emptySide * (column - row) > 0 ? entryAt(column, row) : entryAt(row, column))),
  );
}

function readCorrelation(given: Range | null): Correlation {
  const range = requiredRange("correlation", given);
  if (range.length > 1 || range[0].length > 1) return { loadings: correlationFactor(readMatrix(range)) };
  const value = readNumber("correlation", range[0][0]);
  if (Math.abs(value) <= 1) return value;
  throw badInput(`correlation ${value} is outside -1 to 1. Enter one such as 0.6 or 60%.`);
}

export const correlation: RangeArgument<"correlation", Correlation> = {
  key: "correlation",
  name: "correlation",
  help: "The correlation matrix, whole or as one triangle; or one number for every pair.",
  readRange: readCorrelation,
};

/** The same argument where it may be left out. */
export const optionalCorrelation: RangeArgument<"correlation", Correlation | undefined> = {
  ...correlation,
  isOptional: true,
  readRange: (range) => (!range || range.every((row) => row.every(isBlank)) ? undefined : readCorrelation(range)),
};

/** The loadings of that many assets on independent normals: a row each. `noun` is what a message calls the assets. */
export function loadingsOf(given: Correlation, assets: number, noun: string): Matrix {
  if (typeof given !== "number") {
    const size = given.loadings.length;
    if (size === assets) return given.loadings;
    throw badInput(
      `correlation is ${size} by ${size}, but the number of ${noun} is ${assets}. Give each a row and a column.`,
    );
  }
  checkAssetCount(assets);
  if (given * (assets - 1) < -1 - 1e-12) {
    throw badInput(
      `correlation ${given} is impossible for every pair of ${assets} ${noun}: their sum would have a variance below 0. Use -1/${assets - 1} or more.`,
    );
  }
  const indices = Array.from({ length: assets }, (_, index) => index);
  return correlationFactor(indices.map((row) => indices.map((column) => (row === column ? 1 : given))));
}
