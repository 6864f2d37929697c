import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { projectFile } from "../support/command.js";

const read = (file) => readFileSync(projectFile(file), "utf8");
const notices = (folder) => read(`dist/${folder}/THIRD-PARTY-LICENSES.txt`);
const listed = (folder) => [...notices(folder).matchAll(/^([@\w./-]+) \d+\.\d+\.\d+/gm)].map(([, name]) => name);

test.each([
  ["node", ["commander", "highs", "office-addin-cli", "sirv"], ["preact", "@univerjs/core"]],
  ["web", ["highs", "lru-cache", "preact", "uplot"], ["commander", "@univerjs/core", "react"]],
  ["preview", ["@univerjs/core", "highs", "preact", "react"], ["commander"]],
])("dist/%s has the licences of what it holds, and of nothing else", (folder, held, absent) => {
  expect(listed(folder)).toEqual(expect.arrayContaining(held));
  expect(listed(folder).filter((name) => [...absent, "vitest", "typescript"].includes(name))).toEqual([]);
  expect(notices(folder)).toContain(read("node_modules/highs/LICENSE").trim());
});

test("every package that the unminified bundles name as a module's source is listed", () => {
  const scripts = readdirSync(projectFile("dist/node")).filter((name) => name.endsWith(".js"));
  const marks = scripts.flatMap((name) => [
    ...read(`dist/node/${name}`).matchAll(/^;\/\/ .*node_modules\/((?:@[^/]+\/)?[^/]+)/gm),
  ]);
  expect(marks.length).toBeGreaterThan(0);
  expect(listed("node")).toEqual(expect.arrayContaining([...new Set(marks.map(([, name]) => name))]));
});
