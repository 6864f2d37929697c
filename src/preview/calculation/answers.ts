import type { BaseValueObject } from "@univerjs/preset-sheets-core";
import type { Call } from "../../batch/scheduler";
import type { ArgumentValue, Table } from "../../cells/cell";
import { findFormula } from "../../functions/catalogue";
import type { Reading } from "./reading";
import { argumentOf, errorObject, resultObject } from "./values";

/** Starts one of our formulas. Its result must never reject. */
export type StartCall = (name: string, args: ArgumentValue[]) => Call<Table>;

interface Asked {
  readonly args: readonly ArgumentValue[];
  answer?: BaseValueObject;
}

const STAND_IN = errorObject("#N/A", "It is being computed.");
const LARGEST_KEYED_RANGE = 64;
/** REDUCE and SCAN take a round for each step, and each round goes over all the steps. */
const MOST_ROUNDS = 1000;

const isLarge = (value: ArgumentValue): boolean =>
  Array.isArray(value) && value.length * value[0]?.length > LARGEST_KEYED_RANGE;

const isSame = (first: ArgumentValue, second: ArgumentValue): boolean =>
  first === second || JSON.stringify(first) === JSON.stringify(second);

/**
 * What one cell has asked of our formulas. To Univer they answer at once, so they work inside MAP, MAKEARRAY and any
 * other LAMBDA: with a stand-in at first, and with the answer when the cell is tried again.
 */
export class Answers {
  /** Those of the cell being tried. */
  static current?: Answers;

  /** The calls that this try started. */
  started: Call<Table>[] = [];
  isVolatile = false;
  private readonly asked = new Map<string, Asked[]>();
  private readonly drawn = new Map<string, BaseValueObject[]>();
  private draws = new Map<string, number>();
  private reading!: Reading;
  private rounds = 0;

  constructor(private readonly start: StartCall) {}

  beginTry(reading: Reading): void {
    if (this.started.length > 0) this.rounds++;
    this.reading = reading;
    this.started = [];
    this.draws = new Map();
  }

  call(name: string, values: readonly BaseValueObject[]): BaseValueObject {
    if (this.reading.blockers.size > 0 || values.includes(STAND_IN)) return STAND_IN;
    const args = values.map(argumentOf);
    const key = JSON.stringify([name, args.map((value) => (isLarge(value) ? "large" : value))]);
    const alike = this.asked.get(key) ?? [];
    const known = alike.find((asked) => args.every((value, index) => isSame(value, asked.args[index])));
    if (known) return known.answer ?? STAND_IN;
    if (this.rounds >= MOST_ROUNDS)
      return errorObject(
        "#CALC!",
        `Over ${MOST_ROUNDS} calls wait for one another here. Put the steps in cells of their own.`,
      );

    const asked: Asked = { args };
    this.asked.set(key, [...alike, asked]);
    const options = args[findFormula(name)!.parameters.findIndex((parameter) => parameter.name === "options")];
    const call = this.start(name, args);
    void call.result.then((table) => (asked.answer = resultObject(table, options)));
    this.started.push(call);
    this.reading.isGuessing = true;
    return STAND_IN;
  }

  /** RAND and NOW give each try what they gave the first, or the answers would never fit the questions. */
  repeat(name: string, values: readonly BaseValueObject[], draw: () => BaseValueObject): BaseValueObject {
    this.isVolatile = true;
    const key = JSON.stringify([name, values.map(argumentOf)]);
    const index = this.draws.get(key) ?? 0;
    this.draws.set(key, index + 1);
    if (!this.drawn.has(key)) this.drawn.set(key, []);
    return (this.drawn.get(key)![index] ??= draw());
  }
}
