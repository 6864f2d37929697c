import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { isBlank } from "../../cells/cell";
import { CONTRACT_ARGUMENTS } from "../../functions/arguments/contract";
import { usePane } from "../context";
import { capitalised } from "../figures";
import { readStudy, type Study, typeOf } from "./study";

type Texts = Readonly<Record<string, string>>;

const NUMBERS = ["spot", "strike", "years", "vol", "rate", "yield"];
const MONTHLY = 12;

const plain = (value: number): string => String(Number(value.toPrecision(10)));

const textsOf = (study: Study): Texts => ({
  exercise: String(study.terms.exercise ?? "american"),
  type: typeOf(study),
  spot: plain(study.spot),
  strike: plain(study.strike),
  years: plain(study.years),
  rate: `${plain(100 * study.rate)}%`,
  vol: `${plain(100 * study.vol)}%`,
  yield: `${plain(100 * study.dividendYield)}%`,
  dividends: study.dividends.map(({ years, amount }) => `${plain(years)}: ${plain(amount)}`).join("; "),
});

function studyIn(texts: Texts, { terms }: Study): Study {
  const dividends = texts.dividends
    .split(";")
    .filter((pair) => !isBlank(pair))
    .map((pair) => pair.split(":"));
  if (dividends.some((pair) => pair.length !== 2 || pair.some(isBlank) || /\p{L}/u.test(pair[0])))
    throw new Error('Write each dividend as years to its ex-date, a colon and its amount: "0.25: 1.5; 0.75: 1.5".');
  const args = CONTRACT_ARGUMENTS.map(({ name }) => {
    if (name !== "dividends") return [[texts[name]]];
    return dividends.length > 0 ? dividends : null;
  });
  const dates = texts.exercise === "bermudan" ? (terms.dates ?? MONTHLY) : undefined;
  return readStudy(args, { ...terms, exercise: texts.exercise, dates });
}

/** The option's terms, checked as they are typed. The last that made sense stay under study. */
export function StudyEditor(): JSX.Element {
  const { study, setStudy } = usePane();
  const [texts, setTexts] = useState(() => textsOf(study));
  const [error, setError] = useState<string>();

  function onInput(event: Event): void {
    const { name, value } = event.target as HTMLInputElement;
    const typed = { ...texts, [name]: value };
    setTexts(typed);
    try {
      setStudy(studyIn(typed, study));
      setError(undefined);
    } catch (thrown) {
      // There is no options argument here to lift a check with.
      setError((thrown as Error).message.replace(/ If it is meant,.*/, ""));
    }
  }

  const labelled = (name: string, control: JSX.Element): JSX.Element => (
    <div key={name} class={name === "dividends" ? "wide" : undefined}>
      <label class="help" for={`study-${name}`}>
        {capitalised(name)}
      </label>
      {control}
    </div>
  );
  const bound = (name: string) => ({ id: `study-${name}`, name, value: texts[name], onInput });
  const select = (name: string, choices: readonly string[]): JSX.Element =>
    labelled(
      name,
      <select {...bound(name)}>
        {choices.map((choice) => (
          <option key={choice}>{choice}</option>
        ))}
      </select>,
    );
  const input = (name: string, placeholder?: string): JSX.Element =>
    labelled(name, <input {...bound(name)} type="text" placeholder={placeholder} autocomplete="off" />);

  return (
    <div class="editor">
      {select("exercise", ["american", "european", "bermudan"])}
      {select("type", ["call", "put"])}
      {NUMBERS.map((name) => input(name))}
      {input("dividends", "years: amount; years: amount")}
      <p class="help invalid wide" role="alert" hidden={!error}>
        {error}
      </p>
    </div>
  );
}
