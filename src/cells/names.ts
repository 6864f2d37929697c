import { distance } from "fastest-levenshtein";

/** A name with its letter case, spaces, hyphens and underscores dropped, for comparing. */
export const simplified = (name: string): string => name.toLowerCase().replace(/[\s\u200b_‐‑–-]/g, "");

/** The one of `names` that the text spells. */
export function matchName<Name extends string>(text: string, names: readonly Name[]): Name | undefined {
  const wanted = simplified(text);
  return names.find((name) => simplified(name) === wanted);
}

/** The one of `names` that a misspelt text is most likely to mean. */
export function nearestName(text: string, names: readonly string[]): string {
  const wanted = simplified(text.slice(0, 60));
  // Relative to the length, or a short unrelated name would beat a long one with its ending left off.
  const gap = (name: string): number => distance(wanted, simplified(name)) / Math.max(wanted.length, name.length);
  return names.reduce((best, name) => (gap(name) < gap(best) ? name : best));
}

/** "a, b or c". */
export const alternatives = (names: readonly string[]): string =>
  names.length > 1 ? `${names.slice(0, -1).join(", ")} or ${names[names.length - 1]}` : names.join("");
