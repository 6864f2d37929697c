import { badInput, rounded } from "../../refusal";

/** Rows of a matrix. */
export type Matrix = readonly (readonly number[])[];

/** What rounding may leave in a singular matrix, whether ours or that of a CORREL pasted to ten digits. */
const NEGLIGIBLE = 1e-9;
const MOST_NAMED = 8;

function impossible(assets: readonly number[]): Error {
  const numbers = assets.map((asset) => asset + 1).sort((first, second) => first - second);
  const which =
    numbers.length > MOST_NAMED
      ? `${numbers.length} of its assets`
      : `assets ${numbers.slice(0, -1).join(", ")} and ${numbers.at(-1)}`;
  return badInput(
    `correlation is impossible: the entries for ${which} contradict each other, and would give some mix of them a variance below 0 (the matrix is not positive semidefinite). Check their signs, or estimate them all from the same dates, unrounded.`,
  );
}

/** Refuses a square matrix whose entries cannot be correlations. */
function checkEntries(matrix: Matrix): void {
  for (const [row, entries] of matrix.entries()) {
    for (const [column, entry] of entries.entries()) {
      const refuse = (fault: string): Error =>
        badInput(`correlation has ${rounded(entry, 12)} in row ${row + 1}, column ${column + 1}${fault}`);
      if (row === column && Math.abs(entry - 1) > NEGLIGIBLE)
        throw refuse(". Its diagonal must be 1: is this a covariance matrix?");
      if (Math.abs(entry) > 1 + NEGLIGIBLE) throw refuse(". Use numbers from -1 to 1, such as 0.6 or 60%.");
      const mirror = matrix[column][row];
      if (Math.abs(entry - mirror) > NEGLIGIBLE)
        throw refuse(` but ${rounded(mirror, 12)} in row ${column + 1}, column ${row + 1}. Make it symmetric.`);
    }
  }
}

/**
 * Loadings L with L·Lᵀ = matrix: a row for each asset and a column for each independent normal, so a singular matrix
 * has fewer columns than rows. It is Cholesky's method, taking next the asset with the most variance left, which keeps
 * it stable down to any rank (Higham 1990). Throws if the matrix is not one of correlations.
 */
export function correlationFactor(matrix: Matrix): number[][] {
  checkEntries(matrix);
  const loadings = matrix.map((): number[] => []);
  const unexplained = matrix.map((row) => Float64Array.from(row));
  const taken: number[] = [];
  let left = matrix.map((_, asset) => asset);
  while (left.length > 0) {
    const pivot = left.reduce((best, asset) => (unexplained[asset][asset] > unexplained[best][best] ? asset : best));
    if (unexplained[pivot][pivot] <= NEGLIGIBLE) break;
    const deviation = Math.sqrt(unexplained[pivot][pivot]);
    const column = new Float64Array(matrix.length);
    for (const asset of left) column[asset] = unexplained[asset][pivot] / deviation;
    loadings.forEach((row, asset) => row.push(column[asset]));
    taken.push(pivot);
    left = left.filter((asset) => asset !== pivot);
    for (const asset of left) {
      const row = unexplained[asset];
      for (const other of left) row[other] -= column[asset] * column[other];
      if (row[asset] < -10 * NEGLIGIBLE) throw impossible([...taken, asset]);
    }
  }
  // Assets with no variance of their own can have no covariance of their own.
  for (const asset of left) {
    const other = left.find((each) => each !== asset && Math.abs(unexplained[asset][each]) > 10 * NEGLIGIBLE);
    if (other !== undefined) throw impossible([...taken, asset, other]);
  }
  return loadings;
}
