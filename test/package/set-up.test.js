import { cpSync, existsSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { projectFile, startNode } from "../support/command.js";
import { scratchFolder } from "../support/scratch.js";

const lockOf = (version) =>
  JSON.stringify({
    packages: { "": {}, "node_modules/tool": { version }, "node_modules/for-mac": { version, optional: true } },
  });

/** Logs its call, and leaves behind what the real command would. */
const NPM = `#!${process.execPath}
  const { appendFileSync, mkdirSync, readFileSync, writeFileSync } = require("node:fs");
  const step = process.argv[2] === "ci" ? "ci" : process.argv.at(-1);
  appendFileSync("calls", step + " ");
  if (step === process.env.FAILING) process.exit(3);
  const { packages } = JSON.parse(readFileSync("package-lock.json"));
  const folder = step === "ci" ? "node_modules/tool" : "dist";
  mkdirSync(folder, { recursive: true });
  writeFileSync(folder + "/package.json", JSON.stringify(packages["node_modules/tool"]));`;

function clone() {
  const root = scratchFolder({
    "package.json": '{ "type": "module" }',
    "package-lock.json": lockOf("1.0.0"),
    "src/index.ts": "",
    "bin/npm": NPM,
    "bin/package.json": "{}",
  });
  cpSync(projectFile("scripts"), join(root, "scripts"), { recursive: true });
  const at = (file) => join(root, file);
  async function setUp(variables) {
    writeFileSync(at("calls"), "");
    const { status } = await startNode([at("scripts/set-up.js")], { env: { PATH: at("bin"), ...variables } }).ended;
    return `${readFileSync(at("calls"), "utf8")}exit ${status}`;
  }
  return { at, setUp };
}

const BUILD = "build:bundles build:types exit 0";

// The stand-in for npm is a script with a #! line.
describe.skipIf(process.platform === "win32")("setting up", () => {
  test("installs and builds a fresh clone, once", async () => {
    const { setUp } = clone();
    expect([await setUp(), await setUp()]).toEqual([`ci ${BUILD}`, "exit 0"]);
  });

  test.each([
    ["a source changes", (at) => writeFileSync(at("src/index.ts"), "changed"), BUILD],
    ["a source is deleted", (at) => rmSync(at("src/index.ts")), BUILD],
    ["dist is deleted", (at) => rmSync(at("dist"), { recursive: true }), BUILD],
    ["the lock file moves on", (at) => writeFileSync(at("package-lock.json"), lockOf("2.0.0")), `ci ${BUILD}`],
    ["the README changes", (at) => writeFileSync(at("README.md"), "changed"), "exit 0"],
  ])("does what is needed when %s", async (_, change, steps) => {
    const { at, setUp } = clone();
    await setUp();
    change(at);
    expect(await setUp()).toBe(steps);
  });

  test("stops at a failed build, and tries it again next time", async () => {
    const { setUp } = clone();
    expect([await setUp({ FAILING: "build:types" }), await setUp()]).toEqual([
      "ci build:bundles build:types exit 3",
      BUILD,
    ]);
  });

  test("never installs through a linked node_modules", async () => {
    const { at, setUp } = clone();
    symlinkSync(scratchFolder(), at("node_modules"));
    expect(await setUp()).toBe(BUILD);
    expect(existsSync(at("node_modules/tool"))).toBe(false);
  });
});
