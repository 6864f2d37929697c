const figure = (value) => (value > 0 && value < 0.01 ? value.toExponential(1) : String(Number(value.toPrecision(3))));
const verdict = (isMet, target) => `${isMet ? "meets" : "MISSES"} ${target}`;
const print = (job, ...parts) => console.log(`  ${job}: ${parts.filter(Boolean).join("; ")}`);

/** An error as the notes print it. */
export const scientific = (value) => value.toExponential(1);

export const report = {
  /** Two times for one job. `target` is the least that theirs / ours should be; `errors` is [ours, theirs]. */
  compare({ job, peer, ours, theirs, unit = "µs", target, errors, needsLessError, note }) {
    const ratio = theirs / ours;
    const isMet = ratio >= target && (!needsLessError || errors[0] < errors[1]);
    print(
      job,
      `${figure(ours)} ${unit} against ${figure(theirs)} ${unit} for ${peer}`,
      errors && `worst error ${scientific(errors[0])} against ${scientific(errors[1])}`,
      `${figure(ratio)}×${target ? ` (${verdict(isMet, `${figure(target)}×${needsLessError ? " with less error" : ""}`)})` : ""}`,
      note,
    );
  },

  /** A figure with no peer. `most` is the most that it should be. */
  figure({ job, value, unit = "", most, note }) {
    print(
      job,
      `${figure(value)} ${unit}`.trim() + (most ? ` (${verdict(value <= most, `at most ${figure(most)}`)})` : ""),
      note,
    );
  },
};
