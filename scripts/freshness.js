import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";

const SOURCES = ["src", "assets", "scripts", "package.json", "package-lock.json", "tsconfig.json", "webpack.config.js"];
const STAMP = ".cache/build-stamp";

const readJson = (file) => JSON.parse(readFileSync(file, "utf8"));

/** Whether node_modules holds the version of every package that the lock file asks for. */
export function isInstalled(root) {
  return Object.entries(readJson(join(root, "package-lock.json")).packages).every(([folder, locked]) => {
    if (folder === "" || locked.optional || locked.peer) return true;
    const file = join(root, folder, "package.json");
    // The lock file drops the "v" or the build suffix that a few packages put in their version.
    return existsSync(file) && readJson(file).version.replace(/^v|\+.*/g, "") === locked.version;
  });
}

function filesIn(root, path) {
  const found = statSync(join(root, path), { throwIfNoEntry: false });
  if (!found?.isDirectory()) return found ? [path] : [];
  return readdirSync(join(root, path))
    .sort()
    .flatMap((name) => filesIn(root, join(path, name)));
}

function fingerprint(root, paths) {
  const hash = createHash("sha256");
  for (const file of paths.flatMap((path) => filesIn(root, path))) {
    hash.update(file).update(readFileSync(join(root, file)));
  }
  return hash.digest("hex");
}

/** Whether dist is exactly what the last whole build made, from the sources as they are now. */
export function isBuilt(root) {
  const stamp = join(root, STAMP);
  return existsSync(stamp) && readFileSync(stamp, "utf8") === fingerprint(root, SOURCES) + fingerprint(root, ["dist"]);
}

/** Runs a build and records it. The sources are read first, so an edit made meanwhile leaves the build stale. */
export function recordBuild(root, build) {
  const sources = fingerprint(root, SOURCES);
  build();
  mkdirSync(dirname(join(root, STAMP)), { recursive: true });
  writeFileSync(join(root, STAMP), sources + fingerprint(root, ["dist"]));
}
