// Installs and builds whatever is missing or stale, so that every npm script works on a fresh clone.
// It runs before node_modules exists, so it imports nothing but Node. With --rebuild it builds in any case.
import { spawnSync } from "node:child_process";
import { lstatSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { isBuilt, isInstalled, recordBuild } from "./freshness.js";

const root = fileURLToPath(new URL("..", import.meta.url));

function npm(command) {
  // npm hands its flags down. Those of `npm install --global` or `npm pack --dry-run` are not meant for this step.
  const inherited = /^npm_config_(global|location|prefix|local_prefix|dry_run|json|omit)$/i;
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !inherited.test(name)));
  // Windows finds npm only through a shell. Standard output is left to the script that the user asked for.
  const { status } = spawnSync(`npm ${command}`, { cwd: root, env, shell: true, stdio: ["ignore", 2, 2] });
  if (status === 0) return;
  console.error(`"npm ${command}" failed. Mend what it reports above, then try again.`);
  process.exit(status ?? 1);
}

if (!isInstalled(root)) {
  if (lstatSync(join(root, "node_modules"), { throwIfNoEntry: false })?.isSymbolicLink()) {
    console.error("node_modules differs from package-lock.json. It is a link to another folder, so it is left alone.");
  } else {
    console.error("Installing the packages…");
    // No package needs its install script, and ours would build a second time.
    npm("ci --ignore-scripts --include=dev --no-audit --no-fund");
  }
}

if (process.argv.includes("--rebuild") || !isBuilt(root)) {
  console.error("Building…");
  recordBuild(root, () => {
    npm("run --silent build:bundles");
    npm("run --silent build:types");
  });
}
