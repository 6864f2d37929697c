// npm run bench [-- SUITE...]: runs the suites in bench/suites, each in a process of its own so that none warms or
// spoils another's compiled code, and prints Markdown.
//   --only TEXT       only the comparisons and timings whose job has that text in its name
//   --against COMMIT  the suite "earlier", which compares with that commit and runs at no other time
//   --prepare         only builds the suites and every QuantLib peer
import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { cpus } from "node:os";
import { parse, resolve } from "node:path";
import { parseArgs, promisify } from "node:util";
import webpack from "webpack";
import { node } from "../scripts/webpack-node.js";
import { buildPeer } from "./support/peer.js";

const namesIn = (folder, extension) =>
  readdirSync(folder)
    .filter((file) => file.endsWith(extension))
    .map((file) => parse(file).name);

function refuse(message) {
  console.error(message);
  process.exit(2);
}

const { values: flags, positionals: named } = parseArgs({
  options: { only: { type: "string" }, against: { type: "string" }, prepare: { type: "boolean" } },
  allowPositionals: true,
});
const known = namesIn("bench/suites", ".js").filter((name) => name !== "earlier");
const unknown = named.find((name) => !known.includes(name));
if (unknown === "earlier") refuse("Name the commit to compare with: npm run bench -- --against COMMIT.");
if (unknown) refuse(`There is no suite "${unknown}". The suites are ${known.join(", ")}.`);
const asked = flags.against ? [...named, "earlier"] : named;
const suites = asked.length > 0 ? asked : known;

/**
 * A suite is bundled by the product's own configuration, since the bundler decides how well the engine compiles.
 * The built package, the tests' support and the libraries are loaded from where they are.
 */
async function bundle(suite) {
  const outside = ({ request, contextInfo }, done) => {
    if (!contextInfo.issuer.endsWith(".js")) return done();
    if (/^(\.\.\/)+(dist|test|scripts)\//.test(request)) return done(null, `module ${request}`);
    return request.startsWith(".") || contextInfo.issuer.includes("node_modules")
      ? done()
      : done(null, `module ${request}`);
  };
  const output = { ...node.output, path: resolve(".cache/bench"), clean: false };
  const stats = await promisify(webpack)({
    ...node,
    entry: { [suite]: `./bench/suites/${suite}.js` },
    output,
    externals: [outside],
    plugins: [],
  });
  if (stats.hasErrors()) throw new Error(stats.toString("errors-only"));
}

for (const suite of suites) await bundle(suite);
if (flags.prepare) {
  namesIn("bench/peers", ".cpp").forEach(buildPeer);
} else {
  console.log(`${cpus()[0].model.trim()}, ${cpus().length} cores, Node ${process.versions.node}`);
  for (const suite of suites) {
    const args = ["bench/support/run-suite.js", suite, JSON.stringify(flags)];
    if (spawnSync(process.execPath, args, { stdio: "inherit" }).status !== 0) process.exitCode = 1;
  }
}
