// The option under study as the texts of its editor, and back.
import { dateText, onClockOf, serialOf } from "../../cells/calendar";
import { isBlank } from "../../cells/cell";
import { readAsOf } from "../../cells/times";
import { CURVED_ARGUMENTS } from "../../functions/arguments/contract";
import { badInput } from "../../refusal";
import { readStudy, type Study, typeOf } from "./study";

export type Texts = Readonly<Record<string, string>>;

const MONTHLY = 12;
const DAYS_A_YEAR = 365;

const plain = (value: number): string => String(Number(value.toPrecision(10)));

const rateText = (cell: number | string): string => (typeof cell === "number" ? `${plain(100 * cell)}%` : cell);

/** It is shown in a field that can be changed, so it is no hidden clock. */
function today(): number {
  const now = new Date();
  return serialOf(now.getFullYear(), now.getMonth() + 1, now.getDate())!;
}

export function textsOf(study: Study): Texts {
  const { clock, expiry } = study;
  const asOf = clock?.asOf && onClockOf(clock.close?.zone, clock.asOf);
  const exDateText = (years: number): string => {
    const serial = asOf ? asOf + DAYS_A_YEAR * years : NaN;
    return Math.abs(serial - Math.round(serial)) < 1e-6 ? dateText(Math.round(serial)) : plain(years);
  };
  return {
    exercise: String(study.terms.exercise ?? "american"),
    type: typeOf(study),
    spot: plain(study.spot),
    strike: plain(study.strike),
    years: expiry ? dateText(expiry) : plain(study.years),
    asOf: dateText(asOf ?? today()),
    rate: rateText(study.rates.rate),
    vol: rateText(study.vol),
    yield: rateText(study.rates.yield),
    dividends: study.dividends.map(({ years, amount }) => `${exDateText(years)}: ${plain(amount)}`).join("; "),
  };
}

function dividendsIn(text: string): string[][] | null {
  const pairs = text
    .split(";")
    .filter((pair) => !isBlank(pair))
    .map((pair) => pair.split(":"));
  if (pairs.some((pair) => pair.length !== 2 || pair.some(isBlank) || !/\d/.test(pair[0])))
    throw badInput(
      'Write each dividend as its ex-date or the years to it, a colon and its amount: "2027-03-19: 1.5; 0.75: 1.5".',
    );
  return pairs.length > 0 ? pairs : null;
}

/** The study that the texts describe, in place of `before`. Throws a refusal. */
export function studyIn(texts: Texts, { terms, clock }: Study): Study {
  const args = CURVED_ARGUMENTS.map(({ name }) => (name === "dividends" ? dividendsIn(texts[name]) : [[texts[name]]]));
  const dates = texts.exercise === "bermudan" ? (terms.dates ?? MONTHLY) : undefined;
  const asOf = isBlank(texts.asOf) ? undefined : readAsOf(texts.asOf, clock?.dateOrder);
  return readStudy(args, { ...terms, exercise: texts.exercise, dates }, { ...clock, asOf, checks: true });
}
