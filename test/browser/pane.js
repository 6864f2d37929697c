import { button, eventually, field, openTab, status } from "./site.js";

/** Waits until nothing in the pane is loading or computing. */
export const settled = (page) =>
  page.waitForFunction(() => {
    const pane = document.querySelector(".pane");
    return pane && !pane.querySelector("[aria-busy=true]") && !pane.innerText.includes("Loading");
  });

export async function showTab(page, name) {
  await openTab(page, name);
  await settled(page);
}

/** Edits the option under study: texts by the label of their field. */
export async function study(page, texts) {
  if (!(await field(page, "Strike").isVisible())) await button(page, "Edit option").click();
  for (const [label, text] of Object.entries(texts)) {
    const control = field(page, label);
    await (["Type", "Exercise"].includes(label) ? control.selectOption(text) : control.fill(text));
  }
  await settled(page);
}

/** Unfolds a chart, and gives it once it is computed. */
export async function chart(page, title) {
  const fold = page.getByRole("group", { name: title });
  if ((await fold.getAttribute("open")) === null) await fold.locator("summary").click();
  await fold.locator(".chart").waitFor();
  await settled(page);
  return fold;
}

/** The texts of a list of readings or a legend, by name. */
export const listed = (scope) =>
  scope
    .locator("dl > div")
    .evaluateAll((rows) => Object.fromEntries(rows.map((row) => [...row.children].map((part) => part.textContent))));

/** The number in a reading such as "± 0.017" or "30,000". */
export const amount = (text) => Number(text.replace(/[^\d.e-]/g, ""));

/** Sends a chart to a sheet, and reads its columns back by heading. */
export async function sentColumns(host, page, title) {
  const before = (await host.sheetNames(page)).length;
  await (await chart(page, title)).getByRole("button", { name: "Send to sheet" }).click();
  await eventually(async () => (await host.sheetNames(page)).length).toBe(before + 1);
  await eventually(() => status(page)).toContain(`Added the sheet "${title}`);
  const [header, ...rows] = (await host.values(page, "A5:F200")).filter(([x]) => x !== null);
  return Object.fromEntries(header.filter(Boolean).map((heading, column) => [heading, rows.map((row) => row[column])]));
}
