import type { Formula } from "../../functions/core/formula";

/** The desk's other words for what the formulas call one thing. */
const SPELLINGS: readonly (readonly [RegExp, string])[] = [
  [/p ?& ?l|\bp\/l\b|profit and loss/g, "pnl"],
  [/\biv\b|\bimpvol\b/g, "implied vol"],
  [/volatilit(y|ies)/g, "vol"],
  [/break[- ]?evens?/g, "breakeven"],
  [/value[- ]at[- ]risk/g, "var"],
  [/(?<=[a-z]{3}[^s])s\b/g, ""],
];

const plain = (text: string): string =>
  SPELLINGS.reduce((spelled, [other, ours]) => spelled.replace(other, ours), text.toLowerCase());

/** What people come looking for, and the formulas to try first. A name that ends in a point stands for its family. */
const TOPICS: Readonly<Record<string, readonly string[]>> = {
  "cash dividends ex-date": ["AMER.PRICE", "BS.PRICE", "AMER.IMPVOL", "AMER.BOUNDARY", "CHAIN.FORWARDS", "BOOK.GREEKS"],
  "implied volatility": ["IMPVOL", "AMER.IMPVOL", "CHAIN.VOLS", "BLACK.IMPVOL"],
  "volatility smile skew surface term structure": [
    "CHAIN.VOLS",
    "SURFACE.",
    "HESTON.FIT",
    "MERTON.FIT",
    "LOCALVOL.FIT",
  ],
  "P&L scenarios stress tests risk grid": ["BOOK.PNL", "RISK.PNL", "BOOK.PROFILE", "HEDGE.SIM", "RISK.VAR"],
  "FX currency foreign exchange Garman-Kohlhagen premium-adjusted": [
    "BS.PRICE",
    "BS.STRIKE",
    "BS.DELTA",
    "TOUCH.PRICE",
    "DOUBLEBARRIER.PRICE",
  ],
  "one-touch double no-touch DNT": ["TOUCH.PRICE"],
  "double knock-out knock-in corridor": ["DOUBLEBARRIER.PRICE"],
  "normal model negative prices basis points": ["BACHELIER."],
  "Barone-Adesi-Whaley BAW Bjerksund-Stensland approximations": ["AMER.PRICE", "AMER.COMPARE"],
  "portfolio positions net broker": ["BOOK.", "RISK.PNL"],
  "strategy payoff diagram break-even spread straddle strangle iron condor collar covered butterfly calendar": [
    "BOOK.PROFILE",
    "BOOK.PNL",
  ],
};

const BEST = "Best matches";

export interface Search {
  readonly isEmpty: boolean;
  matches(texts: readonly string[]): boolean;
  /** The formulas found under each heading: the best, then the rest by category. */
  among(formulas: readonly Formula[]): [heading: string, formulas: Formula[]][];
}

export function searchFor(query: string): Search {
  const words = plain(query)
    .split(/[\s=(]+/)
    .filter(Boolean);
  function matches(texts: readonly string[]): boolean {
    // Both spellings, so that a word half typed still finds its match.
    const text = `${texts.join(" ").toLowerCase()} ${plain(texts.join(" "))}`;
    return words.every((word) => text.includes(word));
  }
  const isEmpty = words.length === 0;

  function among(formulas: readonly Formula[]): [string, Formula[]][] {
    const named = (wanted: string): Formula[] =>
      formulas.filter(({ name }) => (wanted.endsWith(".") ? name.startsWith(wanted) : name === wanted));
    // "delta" should lead with BS.DELTA, not with all that can show a delta.
    const byName = formulas.filter(({ name }) => matches([name]));
    const byTopic = Object.entries(TOPICS).flatMap(([topic, names]) => (matches([topic]) ? names.flatMap(named) : []));
    const best = new Set(isEmpty ? [] : [...named(query.trim().toUpperCase()), ...byName, ...byTopic]);
    const found = new Map<string, Formula[]>(best.size > 0 ? [[BEST, [...best]]] : []);
    for (const formula of formulas) {
      const { name, summary, category, columns, parameters, options } = formula;
      const terms = [...Object.keys({ ...columns, ...options }), ...parameters.map((parameter) => parameter.name)];
      if (best.has(formula) || !matches([name, summary, category, ...terms])) continue;
      found.set(category, [...(found.get(category) ?? []), formula]);
    }
    return [...found];
  }
  return { isEmpty, matches, among };
}
