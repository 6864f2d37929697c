import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { addBlankSheet, fill, settledAt, typeInto, valuesAt } from "./preview-grid.js";
import { button, eventually, field, previewReady, useSite } from "./site.js";

const open = useSite();

const [WORKBOOK, SETTINGS] = ["optionsheet.workbook", "optionsheet.settings"];
const fixture = (name) => readFileSync(`test/fixtures/stored/${name}.json`, "utf8");
/** What both fixtures compute to, with their saved settings. */
const SAVED = [
  ["Spot", 42],
  ["Call", expect.closeTo(4.76, 2)],
  ["nodes", 240],
];

/** Calls a method of the preview's store in IndexedDB. */
const inStore = (page, method, ...args) =>
  page.evaluate(
    async ([name, given]) => {
      const done = (request) => new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
      const database = await done(indexedDB.open("optionsheet"));
      const store = database.transaction("workbooks", "readwrite").objectStore("workbooks");
      return done(store[name](...given));
    },
    [method, args],
  );

const localKeys = (page) => page.evaluate(() => Object.keys(localStorage));
const alerts = (page) => page.locator("aside").getByRole("alert").allInnerTexts();
const activeSheet = (page) => page.evaluate(() => window.univerAPI.getActiveWorkbook().getActiveSheet().getSheetName());

async function reload(page) {
  await page.reload();
  await previewReady(page);
}

/** Runs in the page. */
function failWritesWhileFull() {
  const { put } = IDBObjectStore.prototype;
  IDBObjectStore.prototype.put = function (...args) {
    if (sessionStorage.isFull) throw new DOMException("The disk is full.", "QuotaExceededError");
    return put.apply(this, args);
  };
}

test("version 1 stays until its copy is written, and the page warns of edits that it cannot store", async () => {
  const page = await open.preview();
  await page.addInitScript(failWritesWhileFull);
  const stored = { [WORKBOOK]: fixture("workbook-1"), [SETTINGS]: fixture("settings-1") };
  await page.evaluate((items) => void (Object.assign(localStorage, items), (sessionStorage.isFull = "yes")), stored);
  await reload(page);
  expect(await settledAt(page, "A1:B3")).toEqual(SAVED);
  await eventually(() => alerts(page)).toEqual([expect.stringContaining("storage is full")]);
  expect(await page.evaluate(() => ({ ...localStorage }))).toMatchObject(stored);

  await typeInto(page, "A5", "kept");
  const warning = page.waitForEvent("dialog");
  await page.close({ runBeforeUnload: true });
  expect((await warning).type()).toBe("beforeunload");
  await (await warning).dismiss();

  await page.evaluate(() => sessionStorage.clear());
  await eventually(() => alerts(page)).toEqual([]);
  expect(await localKeys(page)).not.toContain(WORKBOOK);
  expect(await inStore(page, "get", "workbook")).toMatchObject({ version: 2, settings: JSON.parse(stored[SETTINGS]) });
  await reload(page);
  expect(await settledAt(page, "A1:B5")).toEqual([...SAVED, [null, null], ["kept", null]]);
});

test("version 2 opens, and what is damaged or newer is set aside with a notice", async () => {
  const text = '{"version":1,"workb';
  const page = await open.preview({ stored: { [WORKBOOK]: text, [SETTINGS]: "{" } });
  await eventually(() => alerts(page)).toEqual([
    expect.stringContaining("saved workbook is damaged or from a newer version"),
    expect.stringContaining("settings are damaged"),
  ]);
  expect(await page.evaluate(() => ({ ...localStorage }))).toMatchObject({
    [`${WORKBOOK}.unreadable`]: text,
    [SETTINGS]: "{",
  });

  const record = JSON.parse(fixture("workbook-2"));
  await inStore(page, "put", record, "workbook");
  await reload(page);
  expect(await settledAt(page, "A1:B3")).toEqual(SAVED);

  await inStore(page, "put", { ...record, version: 99 }, "workbook");
  await reload(page);
  await eventually(() => alerts(page)).toContainEqual(expect.stringContaining("from a newer version"));
  expect(await inStore(page, "getAll")).toEqual([{ ...record, version: 99 }]);
  expect(await inStore(page, "getAllKeys")).toEqual([expect.stringMatching(/^unreadable/)]);
});

test("one tab edits at a time, and hands over more than local storage holds, with the sheet and option in view", async () => {
  const first = await open.preview();
  await addBlankSheet(first);
  await button(first, "Edit option").click();
  await field(first, "Strike").fill("123");
  const long = "x".repeat(30_000);
  await first.evaluate((text) => {
    const sheet = window.univerAPI.getActiveWorkbook().getActiveSheet();
    sheet.getRange("Z501:Z700").setValues(Array.from({ length: 200 }, () => [text]));
  }, long);

  const second = await first.context().newPage();
  second.on("pageerror", (error) => first.problems.push(error.stack));
  await second.goto(first.url());
  await previewReady(second, "Steady");
  await second.getByText("open in another tab").waitFor();
  await fill(second, { A2: "refused" });
  await fill(first, { A1: "first" });

  await second.getByRole("button", { name: "Edit here" }).click();
  await first.getByText("open in another tab").waitFor();
  await eventually(() => valuesAt(second, "A1:A2")).toEqual([["first"], [null]]);
  expect(await activeSheet(second)).toBe("Sheet1");
  await second.getByText("American put, strike 123").waitFor();
  await typeInto(second, "A2", "second");
  await eventually(async () => JSON.stringify(await inStore(second, "get", "workbook")).includes('"second"')).toBe(
    true,
  );

  await second.close();
  await first.getByText("open in another tab").waitFor({ state: "hidden" });
  await eventually(() => valuesAt(first, "A1:A2")).toEqual([["first"], ["second"]]);
  expect(await valuesAt(first, "Z700")).toEqual([[long]]);
});
