// npm run bench [-- SUITE...]: runs the suites in bench/suites, each in a process of its own so that none warms or
// spoils another's compiled code, and prints Markdown.
//   --write           also puts each suite's figures into docs/benchmark.md
//   --only TEXT       only the comparisons and timings whose job has that text in its name
//   --against COMMIT  the suite "earlier", which compares with that commit and runs at no other time
//   --once            one cold pass of each side, to see that the suites work; its times mean nothing
//   --prepare         only builds the suites and their QuantLib peers
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync } from "node:fs";
import { cpus } from "node:os";
import { parse, resolve } from "node:path";
import { parseArgs, promisify } from "node:util";
import webpack from "webpack";
import { node } from "../scripts/webpack-node.js";
import { machineOnPage, writeSection } from "./support/benchmark-page.js";
import { buildPeers, quantLibVersion } from "./support/peer.js";
import { STATUS } from "./support/report.js";

/** The page's order. Any other suite comes between the two lists. */
const FIRST = ["european", "american", "chains", "books", "payoffs", "models", "risk"];
const LAST = ["workers", "office", "methods", "accuracy"];

const namesIn = (folder, extension) =>
  readdirSync(folder)
    .filter((file) => file.endsWith(extension))
    .map((file) => parse(file).name);

function refuse(message) {
  console.error(message);
  process.exit(2);
}

const { values: flags, positionals: named } = parseArgs({
  options: {
    write: { type: "boolean" },
    only: { type: "string" },
    against: { type: "string" },
    once: { type: "boolean" },
    prepare: { type: "boolean" },
  },
  allowPositionals: true,
});
const others = namesIn("bench/suites", ".js").filter((name) => ![...FIRST, ...LAST, "earlier"].includes(name));
const known = [...FIRST, ...others, ...LAST];
const unknown = named.find((name) => !known.includes(name));
if (unknown === "earlier") refuse("Name the commit to compare with: npm run bench -- --against COMMIT.");
if (unknown) refuse(`There is no suite "${unknown}". The suites are ${known.join(", ")}.`);
const asked = flags.against ? [...named, "earlier"] : named;
const suites = asked.length > 0 ? asked : known;

const version = quantLibVersion();
const machine = `Measured on ${cpus()[0].model.trim()}, ${cpus().length} cores, with Node ${process.versions.node}${version ? ` and QuantLib ${version}` : ""}.`;
if (flags.write && (flags.only || flags.against || flags.once))
  refuse("--write takes whole suites, measured in full. Leave out --only, --against and --once.");
if (flags.write && named.length > 0 && ![machine, ""].includes(machineOnPage()))
  refuse("The page's other figures are from another machine. Write them all: npm run bench -- --write.");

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

/** Runs a suite, prints it, and gives the lines that deserve a second look. */
async function run(suite) {
  const start = performance.now();
  const args = ["bench/support/run-suite.js", suite, JSON.stringify(flags)];
  const { stdout, status } = spawnSync(process.execPath, args, {
    stdio: ["ignore", "pipe", "inherit"],
    encoding: "utf8",
  });
  process.stdout.write(stdout);
  console.error(`(${suite} took ${Math.round((performance.now() - start) / 1000)} s)\n`);
  if (status !== STATUS.complete) {
    if (status !== STATUS.skipped) process.exitCode = 1;
    return [`${suite} is incomplete${flags.write ? ", and was not written" : ""}.`];
  }
  if (flags.write) await writeSection({ machine, suite, markdown: stdout, order: known });
  const missed = flags.once ? [] : stdout.split("\n").filter((line) => line.includes("**MISSES**"));
  return missed.map((line) => `${suite} misses a target: ${line.split("|")[1].trim()}`);
}

async function bundleAll() {
  for (const suite of suites) await bundle(suite);
}

// A suite builds any other peer when it first needs it.
const peers = suites.filter((suite) => version && existsSync(`bench/peers/${suite}.cpp`));
await Promise.all([buildPeers(peers), bundleAll()]);
if (!flags.prepare) {
  console.log(`${machine}\n`);
  const remarks = [];
  for (const suite of suites) remarks.push(...(await run(suite)));
  console.error([...remarks, `The run took ${Math.round(process.uptime())} s.`].join("\n"));
}
