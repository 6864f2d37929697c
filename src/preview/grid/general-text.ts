/** Excel's General format takes at most this many characters, not counting a minus sign. */
const MOST_CHARACTERS = 11;
const MOST_SCIENTIFIC_DECIMALS = 5;
/** A smaller number is written with an exponent, unless all its digits fit. */
const LEAST_ROUNDED = 1e-4;

const withoutZeros = (digits: string): string => (digits.includes(".") ? digits.replace(/\.?0+$/, "") : digits);

function scientific(size: number, decimals: number): string {
  const [digits, exponent] = size.toExponential(decimals).split("e");
  return `${withoutZeros(digits)}E${exponent[0]}${exponent.slice(1).padStart(2, "0")}`;
}

/** The ways to write a positive number, the best first. */
function* spellings(size: number): Generator<string> {
  for (let decimals = MOST_CHARACTERS - 2; decimals >= 0; decimals--) {
    const text = withoutZeros(size.toFixed(decimals));
    const isFaithful = size >= LEAST_ROUNDED ? Number(text) > 0 : Number(text) === Number(size.toPrecision(15));
    if (isFaithful && text.length <= MOST_CHARACTERS && !text.includes("e")) yield text;
  }
  for (let decimals = MOST_SCIENTIFIC_DECIMALS; decimals >= 0; decimals--) yield scientific(size, decimals);
}

/** A number as General format shows it: rounded until it fits, with an exponent only if that fails. */
export function generalText(value: number, fits: (text: string) => boolean): string | undefined {
  if (value === 0) return "0";
  const sign = value < 0 ? "-" : "";
  for (const text of spellings(Math.abs(value))) if (fits(sign + text)) return sign + text;
  return Math.abs(value) < 0.5 ? "0" : undefined;
}
