export const code = (text) => `\`${text}\``;

/** Plain text that must not be read as Markdown. */
export const prose = (text) => text.replace(/[*<`[]/g, "\\$&");

export function table(header, rows) {
  if (rows.length === 0) return "";
  const line = (cells) => `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`;
  return [header, header.map(() => "---"), ...rows].map(line).join("\n");
}

/** Blocks, with the empty ones left out. */
export const page = (blocks) => `${blocks.flat(Infinity).filter(Boolean).join("\n\n")}\n`;

/** The items by their key, in order of first appearance. */
export function groupsOf(items, keyOf) {
  const groups = new Map();
  for (const item of items) groups.set(keyOf(item), [...(groups.get(keyOf(item)) ?? []), item]);
  return groups;
}
