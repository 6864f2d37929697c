import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import webpack from "webpack";

const FILE = "THIRD-PARTY-LICENSES.txt";
const PACKAGE = /^(.*node_modules[\\/])((?:@[^\\/]+[\\/])?[^\\/.][^\\/]*)/;
const LICENCE_FILE = /^(licen[cs]e|copying|notice)/i;
// Every bundle holds webpack's own loader of modules.
const WEBPACK = fileURLToPath(new URL("../node_modules/webpack", import.meta.url));

const readJson = (file) => JSON.parse(readFileSync(file, "utf8"));

/** The source file of each module in the output. What tree shaking dropped is in no chunk. */
function bundledFiles({ chunks, chunkGraph }) {
  const filesOf = (module) => module.modules?.flatMap(filesOf) ?? module.nameForCondition() ?? [];
  return new Set([...chunks].flatMap((chunk) => chunkGraph.getChunkModules(chunk).flatMap(filesOf)));
}

/** The packages that a file was itself bundled from, as its source map tells. */
function packagesInside(file) {
  if (!existsSync(`${file}.map`)) return [];
  return readJson(`${file}.map`).sources.flatMap((source) => PACKAGE.exec(source)?.[2] ?? []);
}

function notice(folder) {
  const { name, version, license, author, homepage } = readJson(join(folder, "package.json"));
  const texts = readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isFile() && LICENCE_FILE.test(entry.name))
    .map((entry) => readFileSync(join(folder, entry.name), "utf8").trim());
  if (!license && texts.length === 0) throw new Error(`${name} states no licence, so it cannot be shipped.`);
  const credit = ["The package has no licence file.", author?.name ?? author, homepage].filter(Boolean).join("\n");
  return { title: `${name} ${version}${license ? ` (${license})` : ""}`, text: texts.join("\n\n") || credit };
}

function licencesOf(files) {
  const notices = new Map([[WEBPACK, notice(WEBPACK)]]);
  for (const file of files) {
    const [folder, parent] = PACKAGE.exec(file) ?? [];
    if (!folder) continue;
    if (!notices.has(folder)) notices.set(folder, notice(folder));
    const own = notices.get(folder);
    for (const name of packagesInside(file)) {
      const inner = join(parent, name);
      if (existsSync(inner)) notices.set(inner, notices.get(inner) ?? notice(inner));
      else (own.inside ??= new Set()).add(name);
    }
  }
  // Packages of one family share a text, which is given once.
  const titles = new Map();
  for (const { title, text, inside } of notices.values()) {
    const line = inside ? `${title}, with code of ${[...inside].sort().join(", ")}` : title;
    titles.set(text, [...(titles.get(text) ?? []), line]);
  }
  const sections = [...titles].map(([text, lines]) => `${[...new Set(lines)].sort().join("\n")}\n\n${text}\n`);
  return ["The files in this folder hold code from these packages.\n", ...sections.sort()].join(
    `\n${"=".repeat(80)}\n`,
  );
}

/** A plugin that writes the licence of every package in a build beside it. */
export const licences = (compiler) =>
  compiler.hooks.thisCompilation.tap("licences", (compilation) =>
    compilation.hooks.processAssets.tap(
      { name: "licences", stage: webpack.Compilation.PROCESS_ASSETS_STAGE_ADDITIONAL },
      () => compilation.emitAsset(FILE, new webpack.sources.RawSource(licencesOf(bundledFiles(compilation)))),
    ),
  );
