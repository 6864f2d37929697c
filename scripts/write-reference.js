// Writes the reference pages from the declarations of the formulas and the settings.
import { writeFileSync } from "node:fs";
import { referencePages } from "./reference.js";

for (const [file, text] of Object.entries(await referencePages())) {
  writeFileSync(new URL(`../${file}`, import.meta.url), text);
  console.log(`Wrote ${file}`);
}
