import { expect, test } from "vitest";
import { call } from "./excel/open.js";
import { typeInto, valueAt } from "./preview-grid.js";
import { eventually, useSite } from "./site.js";

const open = useSite();

// Three parts of the first asset cancel one of the second.
const optimise = (page) =>
  call(
    page,
    "RISK.OPTIMIZE",
    [
      [1, -3],
      [-1, 3],
    ],
    0.5,
    null,
  );
const expectTheWeights = (table) =>
  expect(table.slice(0, 2)).toEqual([
    ["asset 1", expect.closeTo(0.75, 9)],
    ["asset 2", expect.closeTo(0.25, 9)],
  ]);

test("under office.js the solver is loaded when first needed, once, and by a worker", async () => {
  const requests = [];
  // Each worker loads its own solver, and any idle one may get a task. So there is one core, and no pane to add work.
  const page = await open.excel({
    excel: { isPaneClosed: true },
    async prepare(blank) {
      await blank.addInitScript(() => Object.defineProperty(navigator, "hardwareConcurrency", { value: 1 }));
      blank.on("request", (request) => /highs|\.wasm/.test(request.url()) && requests.push(request.url()));
    },
  });
  await call(page, "AMER.PRICE", "put", 36, 40, 1, 0.06, 0.2);
  expect(requests).toEqual([]);
  expectTheWeights(await optimise(page));
  expectTheWeights(await optimise(page));
  expect(page.workers()).toHaveLength(1);
  expect(requests.filter((url) => url.endsWith(".wasm"))).toHaveLength(1);
  const onThePage = await page.evaluate(() => performance.getEntriesByType("resource").map(({ name }) => name));
  expect(onThePage.filter((url) => requests.includes(url))).toEqual([]);
});

test("it runs on the page where the browser has no workers", async () => {
  expectTheWeights(
    await optimise(await open.excel({ prepare: (blank) => blank.addInitScript(() => delete window.Worker) })),
  );
});

test.each(["**/highs.*.js", "**/*.wasm"])("a cell says when %s is missing, and works once it is back", async (file) => {
  const page = await open.excel();
  await page.context().route(file, (route) => route.fulfill({ status: 404 }));
  expect(await optimise(page)).toEqual([[{ error: "#N/A", message: expect.stringContaining("could not be loaded") }]]);
  await page.context().unroute(file);
  expectTheWeights(await optimise(page));
});

test("it runs in the preview", async () => {
  const page = await open.preview();
  await typeInto(page, "A25", "=RISK.OPTIMIZE({1,-3;-1,3},0.5)");
  await eventually(() => valueAt(page, "B25")).toEqual(expect.closeTo(0.75, 9));
});
