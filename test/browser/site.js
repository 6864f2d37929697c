import { afterAll, afterEach, beforeAll, expect } from "vitest";
import { serveFolder } from "../../src/cli/server.ts";
import { launchBrowser, newPage } from "./browser.js";
import { openInExcel } from "./excel/open.js";

/** Long enough for a busy machine. A passing test never waits this long. */
export const PATIENCE = { timeout: 30_000 };

/** The value that `read` comes to have. */
export const eventually = (read) => expect.poll(read, PATIENCE);

/**
 * Gives a test file a browser and the build, served under a path as a desk might. After each test it closes the pages,
 * and fails if one had an uncaught error or reached outside.
 */
export function useSite() {
  let browser;
  let site;
  const pages = [];
  beforeAll(async () => {
    [browser, site] = await Promise.all([launchBrowser(), serveFolder("dist")]);
  });
  afterEach(async () => {
    const problems = pages.flatMap((page) => page.problems);
    await Promise.all(pages.splice(0).map((page) => page.context().close()));
    expect(problems).toEqual([]);
  });
  afterAll(() => Promise.all([browser?.close(), site?.close()]));

  const kept = (page) => pages[pages.push(page) - 1];
  return {
    excel: async ({ query = "", ...options } = {}) =>
      kept(await openInExcel(browser, `${site.url}web/taskpane.html${query}`, options)),
    async preview({ stored = {}, ...options } = {}) {
      const localStorage = Object.entries(stored).map(([name, value]) => ({ name, value }));
      const storageState = { cookies: [], origins: [{ origin: new URL(site.url).origin, localStorage }] };
      const page = kept(
        await newPage(browser, site.url, { viewport: { width: 1440, height: 900 }, storageState, ...options }),
      );
      await page.goto(`${site.url}preview/`);
      await previewReady(page);
      return page;
    },
  };
}

/** Waits until the preview is drawn, or for a later stage: it takes typing once it is "Steady". */
export const previewReady = (page, stage = "Rendered") =>
  page.waitForFunction(
    (name) => window.univerAPI?.getCurrentLifecycleStage() >= window.univerAPI?.Enum.LifecycleStages[name],
    stage,
  );

export const button = (page, name) => page.locator(".pane").getByRole("button", { name, exact: true });
export const field = (page, name) => page.locator(".pane").getByLabel(name, { exact: true });
export const status = (page) => page.locator(".status-bar").innerText();
export const openTab = (page, name) => page.locator(".pane").getByRole("tab", { name }).click();
