// Tells levels, such as prices or a fund's value, from the changes in them.

export interface Level {
  readonly median: number;
  /** The mean square of the steps in the logarithm. */
  readonly moves: number;
  /** `moves` over the variance: about 2 for independent draws, and near 0 for a level that wanders. */
  readonly roughness: number;
}

/** `undefined` unless the numbers vary and are all above 0. */
export function levelOf(values: Float64Array): Level | undefined {
  if (values.length < 4 || !values.every((value) => value > 0) || isConstant(values)) return undefined;
  const logs = values.map(Math.log);
  const mean = logs.reduce((sum, value) => sum + value) / logs.length;
  const variance = logs.reduce((sum, value) => sum + (value - mean) ** 2, 0) / logs.length;
  const moves = logs.reduce((sum, value, at) => sum + (at && (value - logs[at - 1]) ** 2), 0) / (logs.length - 1);
  return { median: values.slice().sort()[values.length >> 1], moves, roughness: moves / variance };
}

export const isConstant = (values: Float64Array): boolean => values.every((value) => value === values[0]);

export const hasBothSigns = (values: Float64Array): boolean =>
  values.some((value) => value > 0) && values.some((value) => value < 0);
