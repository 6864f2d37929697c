// Cells through Microsoft's office.js in a real browser, with a scripted Excel beneath it.
import { serveFolder } from "../../src/cli/server.ts";
import { launchBrowser } from "../../test/browser/browser.js";
import { openInExcel } from "../../test/browser/excel/open.js";

export const MANY = 100_000;

/** Cells that are answered on the page, and cells that wait for the workers on a grid so coarse that the page is what is measured. */
export const FLOODS = [{ name: "BS.PRICE" }, { name: "AMER.PSOR", options: "nodes=30; steps=5" }];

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
export async function calculate({ name, count, options = null, watchBlocks }) {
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

/** The page's largest heap while `action` runs, in megabytes. Garbage counts until it is collected. */
async function peakHeap(page, action) {
  const session = await page.context().newCDPSession(page);
  let peak = 0;
  let isDone = false;
  const running = action().finally(() => (isDone = true));
  while (!isDone) {
    peak = Math.max(peak, (await session.send("Runtime.getHeapUsage")).usedSize);
    await new Promise((resolve) => setTimeout(resolve, 20));
  }
  await running;
  return peak / 1e6;
}

/** One build of the add-in. Each measurement gets a new page. */
class Site {
  constructor(browser, url) {
    Object.assign(this, { browser, url });
  }

  async withPage(use, isTimed = false) {
    const prepare = (blank) => blank.addInitScript(instrument, isTimed);
    const excel = { isPaneClosed: true };
    const page = await openInExcel(this.browser, `${this.url}taskpane.html`, { prepare, excel });
    return use(page).finally(() => page.context().close());
  }

  /** The milliseconds of the longest block by our code, garbage collection included. */
  async longestBlock(cells) {
    const flood = (page) => page.evaluate(calculate, { ...cells, count: MANY, watchBlocks: true });
    return (await this.withPage(flood, true)).longest;
  }

  /** The page's peak `megabytes`, office.js and the scripted Excel included, and the `milliseconds` that the cells took. */
  flood(cells, count = MANY) {
    return this.withPage(async (page) => {
      let milliseconds;
      const run = async () => ({ milliseconds } = await page.evaluate(calculate, { ...cells, count }));
      return { megabytes: await peakHeap(page, run), milliseconds };
    });
  }
}

/** Serves each folder's build, and gives `use` a site for each. */
export async function withSites(folders, use) {
  const [browser, ...servers] = await Promise.all([launchBrowser(), ...folders.map((folder) => serveFolder(folder))]);
  try {
    await use(...servers.map(({ url }) => new Site(browser, url)));
  } finally {
    await Promise.all([browser, ...servers].map((opened) => opened.close()));
  }
}
