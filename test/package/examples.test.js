import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { withResults, WRITTEN_PAGES } from "../../scripts/examples/page.js";
import { projectFile } from "../support/command.js";
import { evaluate } from "../support/evaluate.js";

const read = (file) => readFileSync(projectFile(file), "utf8");

const NUMBER = /-?\d+(?:\.\d+)?/g;

/** The last decimal of a result may round the other way on another machine. */
function expectSame(written, computed) {
  const wordsOf = (text) => text.replace(NUMBER, "0").replace(/ +/g, " ");
  expect(wordsOf(written)).toBe(wordsOf(computed));
  const shown = written.match(NUMBER) ?? [];
  const differs = (text, at) => {
    const decimals = Math.max(...[text, shown[at]].map((number) => number.split(".")[1]?.length ?? 0));
    return Math.abs(text - shown[at]) > (decimals > 0 ? 1.5 * 10 ** -decimals : 0);
  };
  expect((computed.match(NUMBER) ?? []).filter(differs)).toEqual([]);
}

test.each(WRITTEN_PAGES)("every formula in %s has its result beside it", async (file) => {
  expectSame(read(file), await withResults(read(file), evaluate));
});

test("a result that is wrong or missing is caught", async () => {
  // The textbook value of this call is 10.4506.
  const call = '=BS.PRICE("call", 100, 100, 1, 5%, 20%)';
  const check = async (text) => expectSame(text, await withResults(text, evaluate));
  await check(`\`\`\`\n${call}  →  10.4506\n\`\`\``);
  for (const text of [
    `\`\`\`\n${call}  →  10.4509\n\`\`\``,
    `\`${call}\` gives 10.4`,
    `Type \`${call}\`.`,
    `    ${call}`,
  ])
    await expect(check(text), text).rejects.toThrow();
});

const anchorsOf = (file) =>
  [...read(file).matchAll(/^#+ ([^<\n]+)|<a id="(.+?)">/gm)].map(([, title, id]) =>
    (title ?? id)
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );

test.each(WRITTEN_PAGES)("every link in %s leads somewhere", (file) => {
  const links = [...read(file).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]+))?\)/g)];
  const isBroken = ([, path, anchor]) => {
    const target = path ? join(dirname(file), path) : file;
    return !existsSync(projectFile(target)) || (anchor && !anchorsOf(target).includes(anchor));
  };
  expect(links.filter(isBroken).map(([link]) => link)).toEqual([]);
});
