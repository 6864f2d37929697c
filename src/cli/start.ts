import { existsSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ADD_IN_PORT, localUrl } from "../host/site-map";
import { manifestXml } from "./manifest";
import { isExcelInstalled, sideload, trustedCertificate, unregister } from "./office";
import { type PreviewOptions, serveBuilt, startPreview } from "./preview";
import type { Site } from "./server";
import { forExcel } from "./site";
import { STATE } from "./state";

export interface StartOptions extends PreviewOptions {
  readonly namespace?: string;
  readonly web?: boolean;
}

// Excel reads a sideloaded manifest again at each launch. On a Mac, unregistering goes by this file's name.
const MANIFEST = join(STATE, "optionsheet.xml");
const WEB_MANIFEST = join(STATE, "optionsheet-web.xml");
const SERVING = join(STATE, "serving");
const POLL_MILLISECONDS = 200;

/** `stop` deletes a file, and the server ends when it sees that. A stored process id might by then be another's. */
function serveUntilStopped(site: Site): void {
  try {
    mkdirSync(STATE, { recursive: true });
    writeFileSync(SERVING, "Deleting this file stops the server of `optionsheet start`.\n");
  } catch {
    console.error(`${STATE} cannot be written, so only Ctrl+C will stop this server.`);
    return;
  }
  const poll = setInterval(() => {
    if (existsSync(SERVING)) return;
    clearInterval(poll);
    void site.close();
  }, POLL_MILLISECONDS);
}

const uploadSteps = (url: string): string => `Optionsheet is served from ${url}
To add it to Excel on the web:
  1. Open a workbook, and choose Home, Add-ins, More Settings (or More Add-ins, My Add-ins).
  2. Choose Upload My Add-in, and pick ${WEB_MANIFEST}
  3. If the browser asks whether Excel may reach this device or its network, allow it.
Keep this window open while you use it. "optionsheet stop" or "npm stop" ends the server.`;

async function startInExcel({ port = ADD_IN_PORT, namespace, web }: StartOptions): Promise<Site> {
  // Made once before anything is installed, so that a bad namespace is refused first.
  manifestXml({ url: localUrl(port), namespace });
  const https = await trustedCertificate();
  const ifBusy = 'If it is an earlier start, "optionsheet stop" ends it.';
  const site = await serveBuilt("web", { port, https, intercept: forExcel }, ifBusy);
  try {
    const url = localUrl(Number(new URL(site.url).port || port));
    mkdirSync(STATE, { recursive: true });
    writeFileSync(web ? WEB_MANIFEST : MANIFEST, manifestXml({ url, namespace }));
    if (web) {
      console.log(uploadSteps(url));
      return site;
    }
    await sideload(MANIFEST);
    console.log(`Optionsheet is in Excel, on the Home tab, served from ${url}`);
    console.log('Keep this window open while you use it. "optionsheet stop" or "npm stop" takes it out again.');
    return site;
  } catch (thrown) {
    await site.close();
    throw thrown;
  }
}

/** Opens the add-in in Excel, or the preview where there is no Excel. */
export async function start(options: StartOptions): Promise<void> {
  const hasExcel = options.web || isExcelInstalled();
  if (!hasExcel) console.log("Excel is not installed here, so this starts the preview: a workbook in your browser.");
  serveUntilStopped(await (hasExcel ? startInExcel(options) : startPreview(options)));
}

/** Undoes `start`. */
export async function stop(): Promise<void> {
  const isSideloaded = existsSync(MANIFEST);
  if (!isSideloaded && !existsSync(SERVING)) return console.log("There is nothing to stop.");
  rmSync(SERVING, { force: true });
  if (!isSideloaded) return console.log("Optionsheet is stopped.");
  await unregister(MANIFEST);
  rmSync(MANIFEST);
  console.log("Optionsheet is stopped, and will be gone from Excel once you close it.");
}
