import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { REFERENCE_FOLDER, referencePages } from "../../scripts/reference/manual.js";
import { FORMULAS } from "../../src/functions/catalogue";
import { projectFile } from "../support/command.js";

const pages = await referencePages();
const read = (file) => readFileSync(projectFile(file), "utf8");
const sectionOf = (name) =>
  Object.values(pages)
    .flatMap((text) => text.split(/^## /m))
    .find((section) => section.includes(`\n    ${name}(`));

/** A page's words, and the numbers in its results, which may round the other way on another machine. */
function partsOf(text) {
  const numbers = [];
  const words = text.replace(/→.*(\n {7}.*)*/g, (result) =>
    result.replace(/-?\d+(\.\d+)?/g, (number) => numbers.push(Number(number)) && "0").replace(/ +/g, " "),
  );
  return { words, numbers };
}

test.each(Object.keys(pages))("%s is what `npm run docs` writes", (file) => {
  const [written, wanted] = [read(file), pages[file]].map(partsOf);
  expect(written.words).toBe(wanted.words);
  const lastDigit = (number) => (Math.abs(number) >= 100 ? 0.01 : 0.0001);
  const differs = (number, index) => Math.abs(number - written.numbers[index]) > 1.5 * lastDigit(number);
  expect(wanted.numbers.filter(differs)).toEqual([]);
});

test("the reference has no other page", () => {
  const files = readdirSync(projectFile(REFERENCE_FOLDER)).map((name) => `${REFERENCE_FOLDER}/${name}`);
  expect(files.filter((file) => !(file in pages))).toEqual([]);
});

test("an example stands beside its result", () => {
  // The textbook value of a one-year call at the money, at 5% and a vol of 20%.
  expect(sectionOf("BS.PRICE")).toContain('=BS.PRICE("call", 100, 100, 1, 0.05, 0.2)  →  10.4506');
  for (const { name } of FORMULAS) expect(sectionOf(name), name).toMatch(/→ {2}[^#\s]/);
});

test("the list of formulas leads to each one's section", () => {
  for (const { name } of FORMULAS) {
    const [, file, anchor] = pages[`${REFERENCE_FOLDER}/README.md`].split(`[${name}]`)[1].match(/^\((.+?)#(.+?)\)/);
    const [title] = sectionOf(name).split("\n");
    expect(pages[`${REFERENCE_FOLDER}/${file}`], name).toContain(`## ${title}\n`);
    expect([name, `<a id="${anchor}"></a>${name}`].filter((each) => title.split(", ").includes(each))).toHaveLength(1);
  }
});

test("a shared argument is explained once", () => {
  const { help } = FORMULAS[0].parameters.find(({ name }) => name === "spot");
  expect(Object.values(pages).join().split(help)).toHaveLength(2);
});

test("show= is suggested only by a formula that has it", () => {
  for (const { name, options, parameters } of FORMULAS) {
    if ("show" in options && parameters.at(-1).name === "options") continue;
    expect(sectionOf(name) + read(`dist/web/help/${name.toLowerCase().replaceAll(".", "-")}.html`), name).not.toContain(
      "show=",
    );
  }
});

test("every link in the reference and the help leads to a file", () => {
  const help = readdirSync(projectFile("dist/web/help")).map((name) => `dist/web/help/${name}`);
  const broken = [...Object.keys(pages), ...help].flatMap((file) =>
    [...(pages[file] ?? read(file)).matchAll(/(?:\]\(|href=")([^)"#]+)/g)]
      .map(([, link]) => join(dirname(file), link))
      .filter((target) => !(target in pages) && !existsSync(projectFile(target))),
  );
  expect(broken).toEqual([]);
});
