// What package.json ships, alone in another project, where no library of the checkout can be found.
import { cpSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import packageJson from "../../package.json";
import { projectFile, startNode } from "../support/command.js";
import { scratchFolder } from "../support/scratch.js";

function nodeInProject(args, files) {
  const cwd = scratchFolder(files);
  for (const path of ["package.json", ...packageJson.files]) {
    cpSync(projectFile(path), join(cwd, "node_modules/optionsheet", path), { recursive: true });
  }
  return startNode(args, { cwd }).ended;
}

const INTRINSIC = '"BS.PRICE", ["call", 100, 90, 0, 0, 0.2]';
const succeeded = (stdout) => ({ status: 0, stdout, stderr: "" });

test("the package needs no other", () => expect(packageJson.dependencies).toBeUndefined());

test.each([
  ["main.mjs", 'import { evaluate } from "optionsheet";'],
  ["main.cjs", 'const { evaluate } = require("optionsheet");'],
])("%s can call evaluate", async (file, loading) => {
  const program = `${loading} evaluate(${INTRINSIC}).then((table) => console.log(JSON.stringify(table)));`;
  expect(await nodeInProject([file], { [file]: program })).toEqual(succeeded("[[10]]\n"));
});

test("the solver is found, on a worker and without one", async () => {
  const program = `
    import { createEvaluator } from "optionsheet";
    for (const workers of [0, 1]) {
      const [[, weight]] = await createEvaluator({ workers }).evaluate("RISK.OPTIMIZE", [[[1, -3], [-1, 3]], 0.5]);
      console.log(weight.toFixed(6));
    }`;
  expect(await nodeInProject(["main.mjs"], { "main.mjs": program })).toEqual(succeeded("0.750000\n0.750000\n"));
});

test("the command runs", async () => {
  const command = join("node_modules/optionsheet", packageJson.bin.optionsheet);
  expect(await nodeInProject([command, ..."eval BS.PRICE call 100 90 0 0 0.2".split(" ")])).toEqual(succeeded("10\n"));
});

test.each([
  ["nodenext", "nodenext"],
  ["bundler", "esnext"],
])("the types resolve under %s, and catch mistakes", async (moduleResolution, module) => {
  const compilerOptions = { strict: true, noEmit: true, lib: ["es2022"], target: "es2022", module, moduleResolution };
  const files = {
    "tsconfig.json": JSON.stringify({ compilerOptions }),
    "main.mts": `
      import { evaluate, type Table } from "optionsheet";
      export const table: Table = await evaluate(${INTRINSIC}, { seed: 7, omega: "auto" });
      // @ts-expect-error A cell may be an error.
      export const price: number = table[0][0];
      // @ts-expect-error There is no such setting.
      await evaluate(${INTRINSIC}, { sead: 7 });`,
  };
  expect(await nodeInProject([projectFile("node_modules/typescript/bin/tsc")], files)).toEqual(succeeded(""));
});
