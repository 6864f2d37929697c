import { spawn } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";

export const projectFile = (relative) => fileURLToPath(new URL(`../../${relative}`, import.meta.url));

/** Starts Node. `output` fills as it prints, and `ended` resolves to that with the exit `status`. */
export function startNode(args, options) {
  const child = spawn(process.execPath, args, options);
  onTestFinished(() => void child.kill());
  const output = { stdout: "", stderr: "" };
  for (const name of Object.keys(output)) child[name].setEncoding("utf8").on("data", (text) => (output[name] += text));
  return { child, output, ended: once(child, "close").then(([status]) => ({ ...output, status })) };
}

/** Runs the built command to its end. */
export const optionsheet = (args, options) => startNode([projectFile("dist/node/cli.js"), ...args], options).ended;
