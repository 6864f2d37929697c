import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { manifestXml } from "../../src/cli/manifest";
import { optionsheet } from "../support/command.js";
import { scratchFolder } from "../support/scratch.js";

const URL = "https://example.com/tools/options";

test("site writes the add-in for its address, and keeps an earlier release's chunks", async () => {
  const folder = scratchFolder({ "engine.0ld.js": "old", "taskpane.html": "old" });
  const read = (file) => readFileSync(join(folder, file), "utf8");
  const ended = await optionsheet(["site", "--url", URL, "--output", folder, "--revision", "2"]);
  expect(ended).toMatchObject({ status: 0, stderr: "" });
  expect(read("engine.0ld.js")).toBe("old");
  expect(read("taskpane.html")).toContain("office.js");
  expect(read("optionsheet.xml")).toBe(manifestXml({ url: URL, revision: 2 }));
  const helpUrls = JSON.parse(read("functions.json")).functions.map(({ helpUrl }) => helpUrl);
  expect(helpUrls).toContain(`${URL}/help/bs-price.html`);
  expect(helpUrls.filter((url) => !existsSync(url.replace(URL, folder)))).toEqual([]);
});

test("site writes nothing for an address that Excel would refuse", async () => {
  const folder = join(scratchFolder(), "site");
  const ended = await optionsheet(["site", "--url", "http://example.com/", "--output", folder]);
  expect(ended).toMatchObject({ status: 1, stderr: expect.stringContaining("not HTTPS") });
  expect(existsSync(folder)).toBe(false);
});
