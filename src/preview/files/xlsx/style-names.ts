import { BorderStyleTypes, HorizontalAlign, VerticalAlign } from "@univerjs/core";

/** Univer's codes, by the names that a file has for them. */
type Codes<Code> = Readonly<Record<string, Code | undefined>>;

export const ACROSS: Codes<HorizontalAlign> = {
  left: HorizontalAlign.LEFT,
  center: HorizontalAlign.CENTER,
  right: HorizontalAlign.RIGHT,
  justify: HorizontalAlign.JUSTIFIED,
};

export const DOWN: Codes<VerticalAlign> = {
  top: VerticalAlign.TOP,
  center: VerticalAlign.MIDDLE,
  bottom: VerticalAlign.BOTTOM,
};

export const LINES: Codes<BorderStyleTypes> = {
  thin: BorderStyleTypes.THIN,
  hair: BorderStyleTypes.HAIR,
  dotted: BorderStyleTypes.DOTTED,
  dashed: BorderStyleTypes.DASHED,
  dashDot: BorderStyleTypes.DASH_DOT,
  dashDotDot: BorderStyleTypes.DASH_DOT_DOT,
  double: BorderStyleTypes.DOUBLE,
  medium: BorderStyleTypes.MEDIUM,
  mediumDashed: BorderStyleTypes.MEDIUM_DASHED,
  mediumDashDot: BorderStyleTypes.MEDIUM_DASH_DOT,
  mediumDashDotDot: BorderStyleTypes.MEDIUM_DASH_DOT_DOT,
  slantDashDot: BorderStyleTypes.SLANT_DASH_DOT,
  thick: BorderStyleTypes.THICK,
};

/** In the order that a file lists them. */
export const SIDES = [
  ["l", "Left"],
  ["r", "Right"],
  ["t", "Top"],
  ["b", "Bottom"],
] as const;

export const nameOf = <Code>(codes: Codes<Code>, code: unknown): string | undefined =>
  Object.keys(codes).find((name) => codes[name] === code);

/** A file gives a column's width in digits of its main font. In Calibri 11 each takes this many pixels. */
export const PIXELS_PER_DIGIT = 7;
export const POINTS_PER_PIXEL = 0.75;

/** The name that Univer gives the scope of a whole workbook. */
export const WHOLE_WORKBOOK = "AllDefaultWorkbook";
