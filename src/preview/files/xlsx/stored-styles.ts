import { ColorKit, type IColorStyle, type IStyleData, type Nullable, WrapStrategy } from "@univerjs/core";
import { DEFAULT_STYLE } from "../../sheets";
import { ACROSS, DOWN, LINES, nameOf, SIDES } from "./style-names";
import { tag, XML_HEAD } from "./xml";

/** Lower numbers are Excel's own formats. */
const FIRST_FORMAT_ID = 164;
const MAIN_FONT = { name: "Calibri", size: 11 };

/** Items that are each listed once, and referred to by place. */
class Listing {
  readonly items = new Map<string, number>();

  placeOf(item: string): number {
    if (!this.items.has(item)) this.items.set(item, this.items.size);
    return this.items.get(item)!;
  }

  toXml(name: string): string {
    return tag(name, { count: this.items.size }, [...this.items.keys()].join(""));
  }
}

function colorTag(name: string, color: Nullable<IColorStyle>): string {
  const kit = color?.rgb ? new ColorKit(color.rgb) : undefined;
  return kit?.isValid ? tag(name, { rgb: `FF${kit.toHexString().slice(1, 7).toUpperCase()}` }) : "";
}

function fontTag({ bl, it, st, ul, fs, cl, ff }: IStyleData): string {
  const marks = Object.entries({ b: bl, i: it, strike: st?.s, u: ul?.s }).map(([name, isOn]) =>
    isOn ? tag(name) : "",
  );
  const size = tag("sz", { val: !fs || fs === DEFAULT_STYLE.fs ? MAIN_FONT.size : fs });
  const family = tag("name", { val: ff?.split(",")[0].replace(/["']/g, "").trim() || MAIN_FONT.name });
  return tag("font", {}, marks.join("") + size + colorTag("color", cl) + family);
}

const fillTag = (patternType: string, color = ""): string =>
  tag("fill", {}, tag("patternFill", { patternType }, color));

function borderTag({ bd }: IStyleData): string {
  const sides = SIDES.map(([key, side]) => {
    const style = nameOf(LINES, bd?.[key]?.s);
    return tag(side.toLowerCase(), { style }, style && colorTag("color", bd![key]!.cl));
  });
  return tag("border", {}, sides.join("") + tag("diagonal"));
}

/** A file's list of cell styles. SheetJS's own has only number formats. */
export class StoredStyles {
  private readonly formats = new Listing();
  private readonly fonts = new Listing();
  private readonly fills = new Listing();
  private readonly borders = new Listing();
  private readonly cellStyles = new Listing();
  private readonly known = new Map<string, number>();

  constructor() {
    // Excel takes the first two fills to be these, whatever they are.
    ["none", "gray125"].forEach((pattern) => this.fills.placeOf(fillTag(pattern)));
    this.placeOf({});
  }

  /** `isQuoted` keeps text from turning into a formula or a number when its cell is edited. */
  placeOf(style: IStyleData, isQuoted = false): number {
    const key = isQuoted + JSON.stringify(style);
    if (!this.known.has(key)) this.known.set(key, this.cellStyles.placeOf(this.styleTag(style, isQuoted)));
    return this.known.get(key)!;
  }

  toXml(): string {
    const formats = [...this.formats.items].map(([formatCode, place]) =>
      tag("numFmt", { numFmtId: FIRST_FORMAT_ID + place, formatCode }),
    );
    const lists = [
      formats.length > 0 ? tag("numFmts", { count: formats.length }, formats.join("")) : "",
      this.fonts.toXml("fonts"),
      this.fills.toXml("fills"),
      this.borders.toXml("borders"),
      tag("cellStyleXfs", { count: 1 }, tag("xf", { numFmtId: 0, fontId: 0, fillId: 0, borderId: 0 })),
      this.cellStyles.toXml("cellXfs"),
      tag("cellStyles", { count: 1 }, tag("cellStyle", { name: "Normal", xfId: 0, builtinId: 0 })),
    ];
    return (
      XML_HEAD +
      tag("styleSheet", { xmlns: "http://schemas.openxmlformats.org/spreadsheetml/2006/main" }, lists.join(""))
    );
  }

  private styleTag(style: IStyleData, isQuoted: boolean): string {
    const pattern = style.n?.pattern;
    const fill = colorTag("fgColor", style.bg);
    const alignment = {
      horizontal: nameOf(ACROSS, style.ht),
      vertical: style.vt === DEFAULT_STYLE.vt ? undefined : nameOf(DOWN, style.vt),
      wrapText: style.tb === WrapStrategy.WRAP ? 1 : undefined,
    };
    const parts = {
      numFmtId: pattern && pattern !== "General" ? FIRST_FORMAT_ID + this.formats.placeOf(pattern) : 0,
      fontId: this.fonts.placeOf(fontTag(style)),
      fillId: fill ? this.fills.placeOf(fillTag("solid", fill)) : 0,
      borderId: this.borders.placeOf(borderTag(style)),
      xfId: 0,
      quotePrefix: isQuoted ? 1 : undefined,
    };
    const applied = { applyNumberFormat: 1, applyFont: 1, applyFill: 1, applyBorder: 1, applyAlignment: 1 };
    return tag("xf", { ...parts, ...applied }, tag("alignment", alignment));
  }
}
