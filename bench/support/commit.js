import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";

/** Builds a commit by its own configuration, with today's packages, and gives the folder that holds its `node` and `web`. */
export function buildCommit(commit) {
  const git = (...args) => execFileSync("git", args, { maxBuffer: 2 ** 28 });
  const hash = String(git("rev-parse", "--verify", "--end-of-options", `${commit}^{commit}`)).trim();
  const folder = resolve(`.cache/bench/commits/${hash}`);
  const stamp = `${folder}/dist/built`;
  if (!existsSync(stamp)) {
    console.error(`Building ${commit}`);
    rmSync(folder, { recursive: true, force: true });
    mkdirSync(folder, { recursive: true });
    execFileSync("tar", ["-x", "-C", folder], { input: git("archive", hash) });
    symlinkSync(resolve("node_modules"), `${folder}/node_modules`, "junction");
    const webpack = ["node_modules/webpack/bin/webpack.js", "--config-name", "node", "--config-name", "web"];
    execFileSync(process.execPath, webpack, { cwd: folder, stdio: ["ignore", 2, 2] });
    writeFileSync(stamp, "");
  }
  return `${folder}/dist`;
}
