import { toRange } from "../../cells/cell";
import { CURVED_ARGUMENTS } from "../../functions/arguments/contract";
import { argumentsFor, readStudy, type Study } from "../../taskpane/study/study";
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
    const given = argumentsFor(study);
    const cells = CURVED_ARGUMENTS.map(({ name }) => toRange(given[name]));
    return Boolean(study.terms && readStudy(cells, { ...study.terms, checks: false }));
  } catch {
    return false;
  }
}

export function readView(): View {
  const { sheet, study } = (parsed(local.read(KEY)) ?? {}) as View;
  return { sheet, study: study && isSound(study) ? study : undefined };
}

export const keepView = (changes: View): void => void local.write(KEY, JSON.stringify({ ...readView(), ...changes }));
