// The figures in docs/benchmark.md: all that follows a mark, in one section for each suite.
import { readFileSync, writeFileSync } from "node:fs";
import { format, resolveConfig } from "prettier";

const PAGE = "docs/benchmark.md";
const MARK = "<!-- npm run bench -- --write replaces all that follows. -->";
const SECTION = /^<!-- suite: (.+) -->$/m;

function read() {
  const [method, figures] = readFileSync(PAGE, "utf8").split(MARK);
  if (figures === undefined) throw new Error(`${PAGE} has lost the line ${MARK}`);
  const [machine, ...parts] = figures.split(SECTION).map((part) => part.trim());
  const sections = new Map(parts.flatMap((part, at) => (at % 2 === 0 ? [[part, parts[at + 1]]] : [])));
  return { method, machine, sections };
}

/** The line that names the machine of the page's figures, if it has any. */
export const machineOnPage = () => read().machine;

/** Replaces one suite's section. Those of another machine, or of suites that are not in `order`, are dropped. */
export async function writeSection({ machine, suite, markdown, order }) {
  const page = read();
  const sections = (page.machine === machine ? page.sections : new Map()).set(suite, markdown);
  const texts = order
    .filter((name) => sections.has(name))
    .map((name) => `<!-- suite: ${name} -->\n\n${sections.get(name)}`);
  const text = [page.method + MARK, machine, ...texts].join("\n\n");
  writeFileSync(PAGE, await format(text, { ...(await resolveConfig(PAGE)), filepath: PAGE }));
}
