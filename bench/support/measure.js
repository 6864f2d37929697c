/** The largest miss. A value that is not a number misses by infinity. */
export const worstError = (values, references, isRelative = false) =>
  values.reduce((worst, value, row) => {
    const error = Math.abs(value - references[row]) / (isRelative ? references[row] : 1);
    return Math.max(worst, Number.isNaN(error) ? Infinity : error);
  }, 0);

/** A value moved too little to matter, and enough that no pass finds another's result in a cache. Pass 0 leaves it as it is. */
export const nudged = (value, pass) => value * (1 + pass * 1e-12);

const CONTRACT = ["side", "spot", "strike", "years", "rate", "vol", "dividendYield"];
const columnsOf = new WeakMap();

/** A list of options as the columns of a formula's contract, with each vol nudged for the pass. */
export function contractColumns(options, pass = 0) {
  // Made once, so that a formula is not charged for collecting the benchmark's garbage.
  if (!columnsOf.has(options))
    columnsOf.set(
      options,
      CONTRACT.map((key) => options.map((option) => [option[key]])),
    );
  const vols = options.map(({ vol }) => [nudged(vol, pass)]);
  return columnsOf.get(options).with(CONTRACT.indexOf("vol"), vols);
}
