import { THEMES, toRGBA } from "@jsfkit/utils";
import { BooleanNumber, type IStyleData, WrapStrategy } from "@univerjs/core";
import type { FileBook, FileStyle } from "./converted";
import { ACROSS, DOWN, LINES, SIDES } from "./style-names";

const BLACK = "#000000";

/** A file's cell style as Univer's. The workbook's main font becomes the preview's. */
export function openedStyle(style: FileStyle, book: FileBook): IStyleData {
  const main = book.styles![0];
  const theme = book.theme ?? THEMES[book.themeId ?? ""];
  function hexOf(color: FileStyle["color"]): string {
    const channels = color ? toRGBA(color, theme?.colorScheme).slice(0, 3) : [0, 0, 0];
    return `#${channels.map((channel) => Math.round(channel).toString(16).padStart(2, "0")).join("")}`;
  }
  const borders = SIDES.flatMap(([key, side]) => {
    const line = LINES[style[`border${side}Style`] ?? ""];
    return line ? [[key, { s: line, cl: { rgb: hexOf(style[`border${side}Color`]) } }]] : [];
  });
  const [ht, vt] = [ACROSS[style.horizontalAlignment ?? ""], DOWN[style.verticalAlignment ?? ""]];
  return {
    ...(style.fontFamily && style.fontFamily !== main.fontFamily && { ff: style.fontFamily }),
    ...(style.fontSize && style.fontSize !== main.fontSize && { fs: style.fontSize }),
    ...(style.bold && { bl: BooleanNumber.TRUE }),
    ...(style.italic && { it: BooleanNumber.TRUE }),
    ...(style.underline && style.underline !== "none" && { ul: { s: BooleanNumber.TRUE } }),
    ...(hexOf(style.color) !== BLACK && { cl: { rgb: hexOf(style.color) } }),
    ...(style.fillColor && { bg: { rgb: hexOf(style.fillColor) } }),
    ...(borders.length > 0 && { bd: Object.fromEntries(borders) }),
    ...(ht && { ht }),
    ...(vt && { vt }),
    ...(style.wrapText && { tb: WrapStrategy.WRAP }),
    ...(style.numberFormat && !/^general$/i.test(style.numberFormat) && { n: { pattern: style.numberFormat } }),
  };
}
