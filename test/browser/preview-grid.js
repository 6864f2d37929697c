import { previewReady } from "./site.js";

/** The values at a reference on the preview's active sheet. */
export const valuesAt = (page, reference) =>
  page.evaluate(
    (given) => window.workbook.readRange(given, window.univerAPI.getActiveWorkbook().getActiveSheet().getSheetName()),
    reference,
  );

export const valueAt = async (page, reference) => (await valuesAt(page, reference))[0][0];

/** Moves the grid's selection to a cell with the arrow keys. The grid must have the focus. */
export async function moveTo(page, name) {
  await previewReady(page, "Steady");
  const { place } = await page.evaluate(() => window.workbook.selectedCell());
  const down = name.slice(1) - 1 - place.row;
  const across = name.charCodeAt(0) - "A".charCodeAt(0) - place.column;
  for (let step = 0; step < Math.abs(down); step++) await page.keyboard.press(down > 0 ? "ArrowDown" : "ArrowUp");
  for (let step = 0; step < Math.abs(across); step++)
    await page.keyboard.press(across > 0 ? "ArrowRight" : "ArrowLeft");
}

export async function typeInto(page, name, entry) {
  await moveTo(page, name);
  // The first key opens the editor. It redraws on each, so the rest goes in at once.
  await page.keyboard.type(entry[0]);
  await page.keyboard.insertText(entry.slice(1));
  await page.keyboard.press("Enter");
}

/** Adds an empty sheet, as the + button does, and shows it. */
export async function addBlankSheet(page) {
  await previewReady(page, "Steady");
  await page.evaluate(() => void window.univerAPI.getActiveWorkbook().insertSheet());
}

/** Enters values and formulas by cell name on the active sheet. */
export const fill = (page, entries) =>
  page.evaluate((given) => {
    const sheet = window.univerAPI.getActiveWorkbook().getActiveSheet();
    for (const [name, entry] of Object.entries(given)) {
      if (entry === null) sheet.getRange(name).clearContent();
      else sheet.getRange(name).setValue(entry);
    }
  }, entries);

/** The values at a reference, once none of them is being computed. */
export async function settledAt(page, reference) {
  for (;;) {
    const values = await valuesAt(page, reference);
    if (!values.flat().some((value) => value?.error === "#BUSY!")) return values;
    await page.waitForTimeout(25);
  }
}

/** The texts that the grid draws from now on. Call the result to get them. */
export async function watchDrawing(page) {
  await page.evaluate(() => {
    const { fillText } = CanvasRenderingContext2D.prototype;
    window.drawn = new Set();
    CanvasRenderingContext2D.prototype.fillText = function (text, ...rest) {
      window.drawn.add(text);
      fillText.call(this, text, ...rest);
    };
  });
  return () => page.evaluate(() => [...window.drawn]);
}

/** Moves the pointer over a cell of the active sheet. */
export async function pointAt(page, name) {
  const { startX, startY } = await page.evaluate(
    (given) => window.univerAPI.getActiveWorkbook().getActiveSheet().getRange(given).getCell(),
    name,
  );
  const grid = await page.locator("canvas[id^=univer-sheet-main]").boundingBox();
  await page.mouse.move(grid.x + startX + 20, grid.y + startY + 10, { steps: 2 });
}
