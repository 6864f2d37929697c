const ENTITIES: Readonly<Record<string, string>> = { "&": "amp", "<": "lt", ">": "gt", '"': "quot", "'": "apos" };

export const XML_HEAD = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';

const escaped = (text: string): string => text.replace(/[&<>"]/g, (mark) => `&${ENTITIES[mark]};`);

export const unescaped = (text: string): string =>
  text.replace(/&(#x?)?(\w+);/g, (whole, radix: string | undefined, name: string) =>
    radix
      ? String.fromCodePoint(parseInt(name, radix === "#" ? 10 : 16))
      : (Object.keys(ENTITIES).find((mark) => ENTITIES[mark] === name) ?? whole),
  );

/** An element. Attributes that are `undefined` are left out. `content` is markup already. */
export function tag(name: string, attributes: Record<string, string | number | undefined> = {}, content = ""): string {
  const pairs = Object.entries(attributes).flatMap(([key, value]) =>
    value === undefined ? [] : ` ${key}="${escaped(String(value))}"`,
  );
  return `<${name}${pairs.join("")}${content ? `>${content}</${name}>` : "/>"}`;
}
