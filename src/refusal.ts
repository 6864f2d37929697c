/** Why there is no number: the input is wrong, or it is sound and has no answer that can be trusted. */
export type RefusalKind = "bad-input" | "no-answer";

/** Thrown in place of a number that would mislead. Its message reaches the user, so it says what to do. */
export class Refusal extends Error {
  constructor(
    readonly kind: RefusalKind,
    message: string,
  ) {
    super(message);
  }
}

export const badInput = (message: string): Refusal => new Refusal("bad-input", message);

export const noAnswer = (message: string): Refusal => new Refusal("no-answer", message);

/** A computed number as a message quotes it: enough digits to check it, and no binary noise. */
export const rounded = (value: number, digits = 8): string => String(Number(value.toPrecision(digits)));

/** One of the refusals that `checks=off` lifts. */
export const slip = (cause: string): Refusal => badInput(`${cause} If it is meant, add "checks=off" to the options.`);
