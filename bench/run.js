// npm run bench [-- SUITE...]: runs the suites in bench/suites, each in a process of its own so that none warms or
// spoils another's compiled code. With --prepare it only builds them and their QuantLib peers.
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync } from "node:fs";
import { cpus } from "node:os";
import { resolve } from "node:path";
import { promisify } from "node:util";
import webpack from "webpack";
import { node } from "../scripts/webpack-node.js";
import { buildPeer } from "./support/peer.js";

const known = readdirSync("bench/suites").map((file) => file.replace(/\.js$/, ""));
const words = process.argv.slice(2);
const named = words.filter((word) => word !== "--prepare");
const unknown = named.find((name) => !known.includes(name));
if (unknown) {
  console.error(`There is no suite "${unknown}". The suites are ${known.join(", ")}.`);
  process.exit(2);
}
const suites = named.length > 0 ? named : known;

/** A suite's QuantLib programs: the one with its name, unless it borrows others'. */
function peersOf(suite) {
  if (suite === "accuracy") return ["european", "american"];
  return existsSync(`bench/peers/${suite}.cpp`) ? [suite] : [];
}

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

// Compiling comes first, so that no timing shares the machine with it.
const runnable = suites.filter((suite) => peersOf(suite).every(buildPeer));
for (const suite of runnable) await bundle(suite);
if (!words.includes("--prepare")) {
  console.log(`${cpus()[0].model.trim()}, ${cpus().length} cores, Node ${process.versions.node}`);
  for (const suite of runnable) {
    const { status } = spawnSync(process.execPath, ["bench/support/run-suite.js", suite], { stdio: "inherit" });
    if (status !== 0) process.exitCode = 1;
  }
}
