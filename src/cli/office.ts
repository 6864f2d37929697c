import { once } from "node:events";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import spawn from "cross-spawn";
import { Failure } from "./failure";
import type { ServeOptions } from "./server";
import { STATE } from "./state";

const EXCEL_KEY = String.raw`SOFTWARE\Microsoft\Windows\CurrentVersion\App Paths\excel.exe`;

export function isExcelInstalled(): boolean {
  if (process.platform === "win32") {
    return ["HKLM", "HKCU"].some((hive) => spawn.sync("reg", ["query", `${hive}\\${EXCEL_KEY}`]).status === 0);
  }
  const isUnder = (folder: string): boolean => existsSync(join(folder, "Applications", "Microsoft Excel.app"));
  return process.platform === "darwin" && ["/", homedir()].some(isUnder);
}

const TOOL_VERSIONS = { "office-addin-debugging": "7.0.0", "office-addin-dev-certs": "3.0.0" };
type Tool = keyof typeof TOOL_VERSIONS;

/** A checkout has Microsoft's tools. An installed package fetches them: as dependencies they would break its install. */
function commandFor(tool: Tool): string[] {
  const installed = fileURLToPath(new URL(`../../node_modules/${tool}/cli.js`, import.meta.url));
  if (existsSync(installed)) return [process.execPath, installed];
  const packages = ["-p", `${tool}@${TOOL_VERSIONS[tool]}`, "-p", "semver@7"];
  return ["npx", "--yes", "--legacy-peer-deps", "--ignore-scripts", ...packages, tool];
}

/**
 * A folder with no project in it. npx names the nearest package.json to the tool, which runs that file's "dev-server"
 * script, and fails if there is no such file. So the folder has an empty one.
 */
function emptyFolder(): string {
  const folder = join(STATE, "empty");
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, "package.json"), "{}\n");
  return folder;
}

async function runTool(tool: Tool, ...args: string[]): Promise<void> {
  const [command, ...leading] = commandFor(tool);
  // Through these the tool would find, and run, the "dev-server" script of whichever project called us.
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^npm_package_/i.test(name)));
  const child = spawn(command, [...leading, ...args], {
    cwd: emptyFolder(),
    env,
    stdio: ["inherit", "inherit", "pipe"],
  });
  let complaints = "";
  child.stderr?.on("data", (chunk: Buffer) => {
    complaints += chunk.toString();
    process.stderr.write(chunk);
  });
  const [status] = await once(child, "close").catch((thrown: Error) => [console.error(thrown.message)]);
  // These tools exit with 0 after printing an error.
  if (status === 0 && !/^Error: /m.test(complaints)) return;
  throw new Failure(
    `"${tool} ${args[0]}" failed. Mend what it reports above, or run "optionsheet preview" to work without Excel.`,
  );
}

/** A certificate for localhost that Excel trusts. The first time, the system asks the user to allow it. */
export async function trustedCertificate(): Promise<ServeOptions["https"]> {
  await runTool("office-addin-dev-certs", "install");
  const read = (name: string): Buffer => readFileSync(join(homedir(), ".office-addin-dev-certs", name));
  return { cert: read("localhost.crt"), key: read("localhost.key") };
}

const LOGGING_KEY = String.raw`HKCU\SOFTWARE\Microsoft\Office\16.0\Wef\Developer\RuntimeLogging`;

/** Where runtime logging is off, Microsoft's tool turns it on for every add-in, and never off again. */
async function keepingRuntimeLogging(action: () => Promise<void>): Promise<void> {
  if (process.platform !== "win32") return action();
  // reg answers in the user's language, so its answers are only compared.
  const query = () => spawn.sync("reg", ["query", LOGGING_KEY, "/ve"], { encoding: "utf8" });
  const before = query();
  try {
    await action();
  } finally {
    const after = query();
    if (after.status === 0 && after.stdout !== before.stdout) {
      const { status } = spawn.sync("reg", ["delete", LOGGING_KEY, ...(before.status === 0 ? ["/ve"] : []), "/f"]);
      if (status !== 0) console.error(`Office's runtime logging is now on. To turn it off, delete ${LOGGING_KEY}.`);
    }
  }
}

/** Registers the add-in for this user, and opens Excel with it. */
export const sideload = (manifestFile: string): Promise<void> =>
  keepingRuntimeLogging(() => runTool("office-addin-debugging", "start", manifestFile, "desktop", "--no-debug"));

export const unregister = (manifestFile: string): Promise<void> =>
  runTool("office-addin-debugging", "stop", manifestFile, "desktop");
