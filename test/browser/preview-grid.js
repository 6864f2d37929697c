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
