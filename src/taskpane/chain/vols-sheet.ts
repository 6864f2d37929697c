import { KNOTS_OPTION } from "../../functions/chains/fitted";
import type { SheetPlan } from "../../host/sheet-plan";
import { formula, STYLE, TITLE_STYLES } from "../examples/layout";
import { argumentFor, callText } from "../explore/references";
import type { SelectedChain, Terms } from "./selected-chain";
import type { Surface } from "./surface";

function argumentsFor(chain: SelectedChain, terms: Terms): string[] {
  const args = (["exercise", "rate", "spot", "asOf", "options"] as const).map((name) =>
    // A term that was not changed here goes on following the cell that it came from.
    terms[name] === chain.terms[name] && chain.typed?.[name] !== undefined
      ? chain.typed[name]
      : argumentFor(terms[name]),
  );
  return [chain.reference, ...args];
}

/** A sheet with the CHAIN.VOLS behind the charts, which follows the chain's cells. */
export function volsSheet(chain: SelectedChain, terms: Terms, { subject, contracts }: Surface): SheetPlan {
  const down = (first: string, last = first): string => `${first}5:${last}${4 + contracts}`;
  return {
    name: "Chain vols",
    columnWidths: [88, 56, 80, 72, 88, 80, 72, 72, 320],
    blocks: { A1: [["Chain vols"], [subject]], A4: [[formula(callText("CHAIN.VOLS", argumentsFor(chain, terms)))]] },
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

/** The same for the chain's SURFACE.FIT. */
export function surfaceSheet(chain: SelectedChain, terms: Terms, { subject, smiles }: Surface): SheetPlan {
  const down = (first: string, last = first): string =>
    `${first}5:${last}${4 + KNOTS_OPTION.knots.default * smiles.length}`;
  return {
    name: "Surface",
    columnWidths: [88, 72, 88, 88, 72, 88, 72],
    blocks: {
      A1: [["Surface"], [`${subject}. Give A4# to SURFACE.PRICE, or select A4 to see it in Explore.`]],
      A4: [[formula(callText("SURFACE.FIT", argumentsFor(chain, terms)))]],
    },
    styles: [
      ...TITLE_STYLES,
      ["A4:G4", STYLE.heading],
      [down("A"), { numberFormat: "yyyy-mm-dd" }],
      [down("B"), STYLE.price],
      [down("C", "F"), STYLE.money],
      ...["E", "G"].map((column) => [down(column), STYLE.percent] as const),
    ],
  };
}
