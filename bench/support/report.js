import { duration, figure, markdownTable, scientific } from "./markdown.js";
import { race, ratiosOf, spreadOf } from "./race.js";

export { scientific };

/** A suite's exit code. A job is skipped where its peer is not installed. */
export const STATUS = { complete: 0, failed: 1, skipped: 3 };

const verdict = (isMet, target) => (isMet ? target : `**MISSES** ${target}`);
const ranged = ({ median, least, most }, show) =>
  least === most ? show(median) : `${show(median)} (${show(least)} to ${show(most)})`;
const multiple = (ratio) => `${figure(ratio)}×`;
const labelled = (job, side) => (side.isKernel ? `${job}, kernel` : job);
const noteOf = (note, ...results) => (typeof note === "function" ? note(...results.map(({ values }) => values)) : note);

/** The whole of a formula's call, in a new process and once warm. */
const firstCallOf = (side, { time, items }, clock = "processor") =>
  side.firstCall && `${duration(side.firstCall()[clock])}, then ${duration(time * items)}`;

/**
 * Measures a suite's jobs, and prints them as Markdown. `rounds`, `clock` and `warmUp` go to the race. A `note` is text,
 * or a function of each side's values. `errorOf(values)` is a side's worst error.
 */
export class Report {
  #comparisons = [];
  #figures = [];
  #notes = [];
  #only;
  #once;
  status = STATUS.complete;

  constructor({ only = "", once = false } = {}) {
    this.#only = only.toLowerCase();
    this.#once = once;
  }

  /** Says that something could not be measured. */
  fail(what, error) {
    if (this.status !== STATUS.failed) this.status = error.isMissingPeer ? STATUS.skipped : STATUS.failed;
    console.error(`${what} was not measured.`, error.isMissingPeer ? error.message : error);
  }

  /** Gives `undefined` if a side fails, so that one broken job does not cost a suite its others. */
  #race(job, sides, rules) {
    const briefly = this.#once && { rounds: 1, warmUp: 0, turn: 0 };
    return race(sides, { ...rules, ...briefly }).catch((error) => this.fail(job, error));
  }

  /** False for a job that `--only` leaves out. */
  wants(job) {
    return job.toLowerCase().includes(this.#only);
  }

  /** Races two sides at one job. `target` is the least that their time over ours should be. */
  async compare({ job, peer, ours, theirs, target, errorOf, needsLessError, note, ...rules }) {
    if (!this.wants(labelled(job, ours))) return;
    const results = await this.#race(job, [ours, theirs], rules);
    if (!results) return;
    const ratio = spreadOf(ratiosOf(results[1].times, results[0].times));
    const errors = errorOf && results.map(({ values }, side) => errorOf(values, side === 0));
    const isMet = ratio.median >= target && (!needsLessError || errors[0] < errors[1]);
    this.#comparisons.push({
      Job: labelled(job, ours),
      Ours: duration(results[0].time),
      Peer: peer,
      "Its time": duration(results[1].time),
      "Ratio (range)": ranged(ratio, multiple),
      Target: target && verdict(isMet, `${multiple(target)}${needsLessError ? ", less error" : ""}`),
      "Our error": errors && scientific(errors[0]),
      "Its error": errors && scientific(errors[1]),
      "First call": firstCallOf(ours, results[0], rules.clock),
    });
    const text = noteOf(note, ...results);
    if (text) this.#notes.push(`- ${labelled(job, ours)}: ${text}.`);
  }

  /** Times a side that has no peer. `most` is the most microseconds that an item should take. */
  async time({ job, ours, most, errorOf, note, hasFirstCall = true, ...rules }) {
    if (!this.wants(labelled(job, ours))) return;
    const [result] = (await this.#race(job, [ours], rules)) ?? [];
    if (!result) return;
    this.#figures.push({
      Job: labelled(job, ours),
      Measured: ranged(spreadOf(result.times), duration),
      Target: most && verdict(result.time <= most, `at most ${duration(most)}`),
      Error: errorOf && scientific(errorOf(result.values, true)),
      "First call": hasFirstCall && firstCallOf(ours, result, rules.clock),
      Note: noteOf(note, result),
    });
  }

  /** How many times as long an item of `large` takes as one of `small`. */
  async growth({ job, small, large, most, note, ...rules }) {
    if (!this.wants(job)) return;
    const [few, many] = (await this.#race(job, [small, large], rules)) ?? [];
    if (!few) return;
    this.figure({ job, values: ratiosOf(many.times, few.times), unit: "×", most, note });
  }

  /** A figure measured some other way: one `value`, or the `values` of several rounds. `most` or `least` is its target. */
  figure({ job, value, values, unit = "", most, least, note }) {
    const show = (amount) => (unit === "×" ? multiple(amount) : `${figure(amount)} ${unit}`.trim());
    const spread = spreadOf(values ?? [value]);
    this.#figures.push({
      Job: job,
      Measured: values ? ranged(spread, show) : show(value),
      Target: most
        ? verdict(spread.median <= most, `at most ${show(most)}`)
        : least && verdict(spread.median >= least, `at least ${show(least)}`),
      Error: "",
      "First call": "",
      Note: note,
    });
  }

  toMarkdown() {
    const tableOf = (rows) => rows.length > 0 && markdownTable(rows);
    return [tableOf(this.#comparisons), this.#notes.join("\n"), tableOf(this.#figures)].filter(Boolean).join("\n\n");
  }
}
