import type { SheetPlan } from "../../host/sheet-plan";
import { formula, STYLE, TITLE_STYLES } from "../examples/layout";
import { argumentFor, callText } from "../explore/references";
import type { SelectedChain, Terms } from "./selected-chain";
import type { Surface } from "./surface";

/** A sheet with the CHAIN.VOLS behind the charts, which follows the chain's cells. */
export function volsSheet(chain: SelectedChain, terms: Terms, { subject, contracts }: Surface): SheetPlan {
  const args = (["exercise", "rate", "spot", "asOf", "options"] as const).map((name) =>
    // A term that was not changed here goes on following the cell that it came from.
    terms[name] === chain.terms[name] && chain.typed?.[name] !== undefined
      ? chain.typed[name]
      : argumentFor(terms[name]),
  );
  const down = (first: string, last = first): string => `${first}5:${last}${4 + contracts}`;
  return {
    name: "Chain vols",
    columnWidths: [88, 56, 80, 72, 88, 80, 72, 72, 320],
    blocks: { A1: [["Chain vols"], [subject]], A4: [[formula(callText("CHAIN.VOLS", [chain.reference, ...args]))]] },
    styles: [
      ...TITLE_STYLES,
      ["A4:I4", STYLE.heading],
      ["I4", { align: "left" }],
      [down("A"), { numberFormat: "yyyy-mm-dd" }],
      [down("B"), STYLE.right],
      [down("C", "F"), STYLE.money],
      [down("D"), STYLE.price],
      [down("G"), STYLE.percent],
      [down("H"), STYLE.price],
    ],
  };
}
