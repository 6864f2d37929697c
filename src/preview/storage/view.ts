import { readStudy, type Study, typeOf } from "../../taskpane/study/study";
import { parsed } from "./format";
import { local } from "./local";

const KEY = "optionsheet.view";

/** What the user was looking at. It is kept apart, so that a glance at another sheet does not store the workbook. */
export interface View {
  /** The active sheet's id. */
  readonly sheet?: string;
  readonly study?: Study;
}

function isSound(study: Study): boolean {
  try {
    const { spot, strike, years, rate, vol, dividendYield, dividends, terms } = study;
    const cells = [typeOf(study), spot, strike, years, rate, vol, dividendYield].map((value) => [[value]]);
    return Array.isArray(dividends) && Boolean(terms && readStudy([...cells, null], { ...terms, checks: false }));
  } catch {
    return false;
  }
}

export function readView(): View {
  const { sheet, study } = (parsed(local.read(KEY)) ?? {}) as View;
  return { sheet, study: study && isSound(study) ? study : undefined };
}

export const keepView = (changes: View): void => void local.write(KEY, JSON.stringify({ ...readView(), ...changes }));
