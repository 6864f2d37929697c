// Words in a header that change what its numbers mean, and that giving the column a role must not drop.
import { headingOf, isNumeric, type Measure, type Unit, unitMarked, unitSuits, wordsOf } from "./heading";

interface Qualifier {
  readonly words: RegExp;
  readonly measure?: Measure;
  /** The role, and then the header's words, where it changes nothing. */
  readonly unless?: RegExp;
  readonly reason: string;
}

const QUALIFIERS: readonly Qualifier[] = [
  {
    words:
      /(?:\bx|[×*/÷]|\bper|\bin) ?1,?00+s?\b|\b10+ ?(?:[x×]|s)(?![a-z])|\b(?:hundreds|lakhs?|crores?|bn|billions|\w+dths|32nds|64ths|ticks|pips)\b/,
    // Strikes in thousandths are held against the prices.
    unless: /^strike .*1,?000\b/,
    reason: "is scaled. Convert it to plain units",
  },
  {
    measure: "money",
    words: /%|\b(?:pct|percent\w*|bps?|yield|moneyness)\b/,
    reason: "is a percentage, not money. Convert it to money for each unit",
  },
  {
    measure: "money",
    words: /\b(?:i?vols?|volatility|iv|delta)\b/,
    reason: "is a vol or a delta, not money. Convert it to money for each unit",
  },
  {
    measure: "money",
    words: /(?:\bper|\/) ?(?:contract|lot)\b/,
    unless: /^(?:total|value)/,
    reason: "is for a whole contract. Divide it by the multiplier",
  },
  { measure: "count", words: /%|\b(?:pct|percent\w*)\b|\(m\)/, reason: "is not a plain count. Convert it to one" },
  {
    measure: "rate",
    words: /\b(?:daily|weekly|monthly|quarterly)\b|(?:\bper |\/ ?|\()(?:day|week|month|quarter)\b/,
    unless: /\bcomp|annuali[sz]ed/,
    reason: "is not for a year. Convert it to a year's",
  },
  { measure: "rate", words: /\bvariance\b|σ²/, reason: "is a variance. Take its square root" },
  {
    measure: "rate",
    words: /\([$€£¥₹]\)|\b(?:cash|cents|per share)\b/,
    unless: /^rate/,
    reason: "is money. Convert it to a rate",
  },
  {
    measure: "time",
    words: /\b(?:hours|hrs|minutes|mins|seconds|quarters)\b/,
    reason: "is not in days, months or years. Convert it to one of those",
  },
];

/** Why a column cannot have a role, given these words of its header. It is a sentence that follows the header. */
export function qualifierDoubt(text: string, role: string, measure: Measure): string | undefined {
  if (!isNumeric(measure)) return undefined;
  const said = text.replace(/([a-z])([A-Z])|_/g, "$1 $2").toLowerCase();
  const found = QUALIFIERS.find(
    (one) => (one.measure ?? measure) === measure && one.words.test(said) && !one.unless?.test(`${role} ${said}`),
  );
  return found && `${found.reason}, and change its header to match.`;
}

/** The unit that a header names for a measure, wherever in it that stands: "Size (thousands of shares)". */
export function unitWritten(header: string, measure: Measure): Unit | undefined {
  // A lone letter or a "month" among other words is seldom a unit.
  const words = wordsOf(header.replace("%", " % ")).filter((word) => /^(?:%|pct|percent|bp|.{2,}s)$/.test(word));
  return [headingOf(header)?.unit, ...words.map(unitMarked)].find((unit) => unit && unitSuits(unit, measure));
}
