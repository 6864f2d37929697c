// npm run bench [-- SUITE...]: runs the suites in bench/suites, each in a process of its own so that none warms or
// spoils another's compiled code. With --prepare it only builds the QuantLib peers.
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync } from "node:fs";
import { cpus } from "node:os";
import { build } from "esbuild";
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

/** The engine is bundled as it is in the product. Libraries and the built package are loaded from where they are. */
async function bundle(suite) {
  const outfile = `.cache/bench/${suite}.js`;
  const contents = `import suite from "./bench/suites/${suite}.js"; import { runSuite } from "./bench/support/report.js"; await runSuite(suite);`;
  const keepOutside = {
    name: "keep-outside",
    setup: (bundler) =>
      bundler.onResolve({ filter: /(^|\/)(dist|test)\// }, ({ path }) => ({ path: path.replace(/^(\.\.\/)+/, "../../"), external: true })),
  };
  await build({ stdin: { contents, resolveDir: "." }, bundle: true, platform: "node", format: "esm", packages: "external", plugins: [keepOutside], outfile });
  return outfile;
}

// Compiling comes first, so that no timing shares the machine with it.
const runnable = suites.filter((suite) => !existsSync(`bench/peers/${suite}.cpp`) || buildPeer(suite));
if (!words.includes("--prepare")) {
  console.log(`${cpus()[0].model.trim()}, ${cpus().length} cores, Node ${process.versions.node}`);
  for (const suite of runnable) {
    const { status } = spawnSync(process.execPath, [await bundle(suite)], { stdio: "inherit" });
    if (status !== 0) process.exitCode = 1;
  }
}
