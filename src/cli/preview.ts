import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";
import spawn from "cross-spawn";
import { codeOf, Failure } from "./failure";
import { serveFolder, type ServeOptions, type Site } from "./server";

/** Fixed, because the browser keeps the preview's workbook under its address. */
export const PREVIEW_PORT = 7300;

export interface PreviewOptions {
  readonly port?: number;
  readonly open?: boolean;
}

export function builtFolder(name: "web" | "preview"): string {
  const folder = fileURLToPath(new URL(`../${name}`, import.meta.url));
  if (!existsSync(folder)) throw new Failure(`${folder} is missing. Run "npm run build", or install again.`);
  return folder;
}

/** Serves a folder of the build. `ifBusy` ends the message for a port that is taken. */
export async function serveBuilt(name: "web" | "preview", options: ServeOptions, ifBusy: string): Promise<Site> {
  const folder = builtFolder(name);
  try {
    return await serveFolder(folder, options);
  } catch (thrown) {
    const advice = "choose another with --port (through npm: npm start -- --port 7400)";
    if (codeOf(thrown) === "EACCES") throw new Failure(`Port ${options.port} is reserved on this machine: ${advice}.`);
    if (codeOf(thrown) !== "EADDRINUSE") throw thrown;
    throw new Failure(`Port ${options.port} is in use. Stop the program that has it, or ${advice}.\n${ifBusy}`);
  }
}

function openInBrowser(url: string): void {
  const openers: Record<string, string> = { win32: "explorer", darwin: "open" };
  const opener = spawn(openers[process.platform] ?? "xdg-open", [url], { stdio: "ignore", detached: true });
  // With no browser to open, the printed address is enough.
  opener.on("error", () => {}).unref();
}

export async function startPreview({ port = PREVIEW_PORT, open = true }: PreviewOptions): Promise<Site> {
  const site = await serveBuilt(
    "preview",
    { port },
    `If it is an earlier preview, open http://127.0.0.1:${port}/ instead. Each port keeps a workbook of its own.`,
  );
  console.log(`The preview is at ${site.url}\nPress Ctrl+C to stop it. Your edits stay in the browser.`);
  if (open && process.stdout.isTTY) openInBrowser(site.url);
  return site;
}
