/** The i with points[i] ≤ x < points[i+1], held to the first and last interval. Points are increasing. */
export function intervalOf(points: Float64Array, x: number): number {
  let low = 0;
  for (let high = points.length - 1; high - low > 1;) {
    const middle = (low + high) >> 1;
    if (points[middle] <= x) low = middle;
    else high = middle;
  }
  return low;
}

/** The line through the two points of an interval. */
export function linearAt(points: Float64Array, values: Float64Array, x: number, interval: number): number {
  const share = (x - points[interval]) / (points[interval + 1] - points[interval]);
  return values[interval] + share * (values[interval + 1] - values[interval]);
}

/** The cubic through the four points around x; a line in the first and last interval, and beyond them. */
export function cubicAt(
  points: Float64Array,
  values: Float64Array,
  x: number,
  interval: number = intervalOf(points, x),
): number {
  if (interval === 0 || interval === points.length - 2) return linearAt(points, values, x, interval);
  const before = points[interval - 1];
  const left = points[interval];
  const right = points[interval + 1];
  const after = points[interval + 2];
  const slope = (values[interval + 1] - values[interval]) / (right - left);
  const leftBend = (slope - (values[interval] - values[interval - 1]) / (left - before)) / (right - before);
  const rightBend = ((values[interval + 2] - values[interval + 1]) / (after - right) - slope) / (after - left);
  const bend = leftBend + ((x - before) * (rightBend - leftBend)) / (after - before);
  return values[interval] + (x - left) * (slope + (x - right) * bend);
}
