// Cells through Microsoft's office.js in a real browser, with a scripted Excel beneath it.
import { serveFolder } from "../../src/cli/server.ts";
import { launchBrowser } from "../../test/browser/browser.js";
import { openInExcel } from "../../test/browser/excel/open.js";

const FEW = 10_000;
const MANY = 100_000;
const ROUNDS = 21;
/** office.js sends results at most this often, so a round that started sooner would wait for the one before. */
const FLUSH_MILLISECONDS = 500;

/** Runs in the page, before the add-in's script. It adds a formula that does nothing, and can time the add-in's own. */
function instrument(isTimed) {
  window.inHandlers = 0;
  const timed =
    (handler) =>
    (...args) => {
      const start = performance.now();
      const result = handler(...args);
      window.inHandlers += performance.now() - start;
      return result;
    };
  function onLoad({ target }) {
    if (!target.src?.endsWith("/office.js")) return;
    const { CustomFunctions } = window;
    const associate = CustomFunctions.associate.bind(CustomFunctions);
    associate("NOTHING", async () => [[1]]);
    if (isTimed) CustomFunctions.associate = (id, handler) => associate(id, timed(handler));
  }
  document.addEventListener("load", onLoad, { capture: true });
}

/** Runs in the page. Sends `count` different cells, and times them from the first message to the last result. */
async function calculate({ name, count, options = null, watchBlocks }) {
  // Excel's payloads stop at 5 MB, and this many calls are about 3 MB.
  const CALLS_PER_MESSAGE = 25_000;
  const offset = Math.random();
  const callIn = (row) => [
    name,
    [row % 2 ? "call" : "put", 100, 80 + offset + (40 * row) / count, 1, 0.05, 0.2, null, null, options],
    `Sheet1!A${row + 1}`,
  ];
  const messages = [];
  for (let first = 0; first < count; first += CALLS_PER_MESSAGE) {
    const length = Math.min(CALLS_PER_MESSAGE, count - first);
    messages.push(window.excel.prepare(Array.from({ length }, (_, index) => callIn(first + index))));
  }
  const results = Promise.all(
    messages.map((message) => message.results.then((tables) => tables.every(([[value]]) => value > 0))),
  );

  // The gaps in a chain of messages are the page's tasks. Those in which office.js sends results are its own, and of
  // those in which it dispatches, only the time inside our handlers is ours.
  const { port1, port2 } = new MessageChannel();
  let last;
  let longest = 0;
  window.excel.onResults = () => (last = undefined);
  port1.onmessage = () => {
    longest = Math.max(longest, performance.now() - (last ?? Infinity));
    window.inHandlers = 0;
    messages.shift()?.send();
    longest = Math.max(longest, window.inHandlers);
    last = performance.now();
    if (watchBlocks || messages.length > 0) port2.postMessage(null);
  };
  const start = performance.now();
  port2.postMessage(null);
  if ((await results).includes(false)) throw new Error(`${name} left a cell without a price.`);
  port1.close();
  return { milliseconds: performance.now() - start, longest };
}

/** The page's largest heap while `action` runs, in megabytes. With `collects`, a sample leaves the garbage out. */
async function peakHeap(page, collects, action) {
  const session = await page.context().newCDPSession(page);
  let peak = 0;
  let isDone = false;
  const running = action().finally(() => (isDone = true));
  while (!isDone) {
    if (collects) await session.send("HeapProfiler.collectGarbage");
    peak = Math.max(peak, (await session.send("Runtime.getHeapUsage")).usedSize);
    await new Promise((resolve) => setTimeout(resolve, collects ? 400 : 20));
  }
  await running;
  return peak / 1e6;
}

const median = (values) => values.toSorted((first, second) => first - second)[values.length >> 1];

async function compareWithNothing(report, withPage) {
  const times = { NOTHING: [], "BS.PRICE": [] };
  // A page each, so that neither collects the other's garbage, and by turns, so that both see the same machine.
  async function takeTurns(pages) {
    for (let round = 0; round < ROUNDS; round++) {
      for (const [name, page] of Object.entries(pages)) {
        times[name].push((await page.evaluate(calculate, { name, count: FEW })).milliseconds);
        await page.waitForTimeout(FLUSH_MILLISECONDS / 2);
      }
    }
  }
  await withPage(false, (idle) => withPage(false, (pricing) => takeTurns({ NOTHING: idle, "BS.PRICE": pricing })));
  report.compare({
    job: "10,000 BS.PRICE cells through office.js",
    peer: "a function that does nothing",
    ours: median(times["BS.PRICE"]),
    theirs: median(times.NOTHING),
    unit: "ms",
    target: 1 / 1.5,
    note: `median of ${ROUNDS}`,
  });
}

async function measureMany(report, withPage, cells) {
  const job = `100,000 ${cells.name} cells in flight`;
  const run = (page, count, watchBlocks) => page.evaluate(calculate, { ...cells, count, watchBlocks });
  const blocks = [];
  for (let round = 0; round < 3; round++) blocks.push((await withPage(true, (page) => run(page, MANY, true))).longest);
  report.figure({
    job: `${job}: longest block by our code`,
    value: median(blocks),
    unit: "ms",
    most: 100,
    note: `median of ${blocks.map(Math.round).join(", ")}, garbage collection included`,
  });

  const half = await withPage(false, (page) => run(page, MANY / 2));
  let whole;
  const live = await withPage(false, (page) => peakHeap(page, true, () => run(page, MANY)));
  const heap = await withPage(false, (page) => peakHeap(page, false, async () => (whole = await run(page, MANY))));
  const note = `office.js and the scripted Excel included; ${Math.round(heap)} MB with uncollected garbage`;
  report.figure({ job: `${job}: memory held by the page`, value: live, unit: "MB", most: 300, note });
  report.figure({
    job: `${job}: time relative to 50,000`,
    value: whole.milliseconds / half.milliseconds,
    unit: "×",
    most: 2.5,
    note: `${Math.round(whole.milliseconds)} ms in all; 2 is in proportion, 4 quadratic`,
  });
}

export default {
  name: "office",
  async run(report) {
    const [browser, site] = await Promise.all([launchBrowser(), serveFolder("dist/web")]);
    async function withPage(isTimed, use) {
      const prepare = (blank) => blank.addInitScript(instrument, isTimed);
      const page = await openInExcel(browser, `${site.url}taskpane.html`, { prepare, excel: { isPaneClosed: true } });
      return use(page).finally(() => page.context().close());
    }
    try {
      await compareWithNothing(report, withPage);
      await measureMany(report, withPage, { name: "BS.PRICE" });
      // These wait for the workers. The grid is coarse so that the page, not the pricing, is what is measured.
      await measureMany(report, withPage, { name: "AMER.PSOR", options: "nodes=30; steps=5" });
    } finally {
      await Promise.all([browser.close(), site.close()]);
    }
  },
};
