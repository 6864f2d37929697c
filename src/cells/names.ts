import { distance } from "fastest-levenshtein";

/** A name with its letter case, spaces, hyphens and underscores dropped, for comparing. */
export const simplified = (name: string): string => name.toLowerCase().replace(/[\s\u200b_‐‑–-]/g, "");

/** The one of `names` that the text spells. */
export function matchName<Name extends string>(text: string, names: readonly Name[]): Name | undefined {
  const wanted = simplified(text);
  return names.find((name) => simplified(name) === wanted);
}

const lettersOf = (text: string): string => [...text].sort().join("");
const SHORTEST_STEM = 4;

/** A slip of one letter in four, two letters swapped, or an ending left off or added. */
function isNear(typed: string, name: string): boolean {
  const [shorter, longer] = typed.length < name.length ? [typed, name] : [name, typed];
  if (shorter.length >= SHORTEST_STEM && longer.startsWith(shorter)) return true;
  const edits = distance(typed, name);
  return edits <= (longer.length + 1) / 4 || (edits === 2 && lettersOf(typed) === lettersOf(name));
}

/** The one of `names` that a misspelt text is most likely to mean, if any is near. */
export function nearestName(text: string, names: readonly string[]): string | undefined {
  const wanted = simplified(text.slice(0, 60));
  // Relative to the length, or a short name would beat a long one with its ending left off.
  const gap = (name: string): number => distance(wanted, simplified(name)) / Math.max(wanted.length, name.length);
  return names.filter((name) => isNear(wanted, simplified(name))).sort((first, second) => gap(first) - gap(second))[0];
}

/** "Did you mean nodes?", or the other advice where no name is near. */
export function suggestion(text: string, names: readonly string[], otherwise: string): string {
  const nearest = nearestName(text, names);
  return nearest ? `Did you mean ${nearest}?` : otherwise;
}

/** "a, b or c". */
export const alternatives = (names: readonly string[]): string =>
  names.length > 1 ? `${names.slice(0, -1).join(", ")} or ${names[names.length - 1]}` : names.join("");
