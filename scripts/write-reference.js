// Writes the reference pages from the declarations of the formulas and the settings.
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { REFERENCE_FOLDER, referencePages } from "./reference/manual.js";

const at = (path) => new URL(`../${path}`, import.meta.url);

const pages = await referencePages();
// A family that was renamed must leave no page behind.
rmSync(at(REFERENCE_FOLDER), { recursive: true, force: true });
mkdirSync(at(REFERENCE_FOLDER));
for (const [file, text] of Object.entries(pages)) {
  writeFileSync(at(file), text);
  console.log(`Wrote ${file}`);
}
