import type { JSX } from "preact";
import { useRef, useState } from "preact/hooks";
import { usePane } from "../context";
import { capitalised } from "../figures";
import { studyIn, textsOf } from "./study-texts";

const LABELS: Readonly<Record<string, string>> = { years: "Expiry", asOf: "As of" };

/** The option's terms, checked as they are typed. While they make no sense, the option is as it was before that field was typed in. */
export function StudyEditor(): JSX.Element {
  const { study, setStudy } = usePane();
  const [texts, setTexts] = useState(() => textsOf(study));
  const [error, setError] = useState<string>();
  // On the way to a mistaken "28" the vol passes through "2", which makes sense and was never meant.
  const before = useRef({ name: "", study });

  function onInput(event: Event): void {
    const { name, value } = event.target as HTMLInputElement;
    const typed = { ...texts, [name]: value };
    setTexts(typed);
    if (before.current.name !== name) before.current = { name, study };
    try {
      setStudy(studyIn(typed, study));
      setError(undefined);
    } catch (thrown) {
      setStudy(before.current.study);
      // There is no options argument here to lift a check or give asOf with.
      setError(
        (thrown as Error).message
          .replace(/ If it is meant,.*/, "")
          .replace(/^years\b/, "Expiry")
          .replace(/Add "dateOrder=.*/, "Write it year first.")
          .replace(/TODAY\(\) or /, "")
          .replace(/, and there is no asOf.*/, '. Fill in "As of".'),
      );
    }
  }

  const labelled = (name: string, control: JSX.Element): JSX.Element => (
    <div key={name} class={name === "dividends" ? "wide" : undefined}>
      <label class="help" for={`study-${name}`}>
        {LABELS[name] ?? capitalised(name)}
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
    <div class="editor" onFocusOut={() => (before.current = { name: "", study })}>
      {select("exercise", ["american", "european", "bermudan"])}
      {select("type", ["call", "put"])}
      {input("spot")}
      {input("strike")}
      {input("years", "years, 3m or a date")}
      {input("asOf", "a date")}
      {input("vol")}
      {input("rate", "5%, or a curve")}
      {input("yield", "0, a curve, or future")}
      {input("dividends", "ex-date: amount; ex-date: amount")}
      <p class="help invalid wide" role="alert" hidden={!error}>
        {error}
      </p>
    </div>
  );
}
