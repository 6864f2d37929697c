// Writes the result of each example in the manual beside it, as the built package gives it.
import { readFileSync, writeFileSync } from "node:fs";
import { evaluate } from "../dist/node/index.js";
import { withResults, WRITTEN_PAGES } from "./examples/page.js";

const named = process.argv.slice(2);
for (const file of named.length > 0 ? named : WRITTEN_PAGES) {
  const path = new URL(`../${file}`, import.meta.url);
  const text = readFileSync(path, "utf8");
  const written = await withResults(text, evaluate).catch((error) => {
    console.error(`${file}: ${error.message}`);
    process.exitCode = 1;
    return text;
  });
  if (written === text) continue;
  writeFileSync(path, written);
  console.log(`Wrote the results in ${file}`);
}
