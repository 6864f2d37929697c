import { cpSync, readFileSync, realpathSync, mkdirSync, writeFileSync } from "node:fs";
import type { IncomingMessage, ServerResponse } from "node:http";
import { join, sep } from "node:path";
import { helpPage, localUrl } from "../host/site-map";
import { Failure } from "./failure";
import { folderAt, type ManifestOptions, manifestXml } from "./manifest";
import { builtFolder } from "./preview";

const METADATA = "functions.json";
const DAY_SECONDS = 86_400;

/** The build's functions.json, with each formula's help in the site at `folder`. */
function metadataAt(folder: string): string {
  const metadata = JSON.parse(readFileSync(join(builtFolder("web"), METADATA), "utf8"));
  for (const formula of metadata.functions) formula.helpUrl = folder + helpPage(formula.name);
  return JSON.stringify(metadata);
}

/** What Excel needs of the local server, beyond the files. */
export function forExcel(request: IncomingMessage, response: ServerResponse): boolean {
  const [path] = request.url!.split("?");
  // Excel on the web fetches functions.json from its own origin.
  response.setHeader("Access-Control-Allow-Origin", "*");
  // Office may put a generic icon in place of one that it cannot keep.
  if (path.startsWith("/assets/")) response.setHeader("Cache-Control", `public, max-age=${DAY_SECONDS}`);
  if (path !== `/${METADATA}`) return false;
  try {
    const body = metadataAt(localUrl(request.socket.localPort!));
    response.writeHead(200, { "Content-Type": "application/json", "Cache-Control": "no-cache" }).end(body);
    return true;
  } catch {
    // The file is missing or half written during a rebuild, which must not end the server.
    return false;
  }
}

/** Writes the site for a desk. It deletes nothing, since an open workbook still asks for its release's chunks. */
export function writeSite({ output, ...options }: ManifestOptions & { readonly output: string }): void {
  const manifest = manifestXml(options);
  const { href } = folderAt(options.url);
  const built = builtFolder("web");
  mkdirSync(output, { recursive: true });
  if ((realpathSync(output) + sep).startsWith(realpathSync(built) + sep))
    throw new Failure(`--output "${output}" is in the build, which the next build clears. Choose another folder.`);
  cpSync(built, output, { recursive: true });
  writeFileSync(join(output, METADATA), metadataAt(href));
  writeFileSync(join(output, "optionsheet.xml"), manifest);
  console.log(`Serve ${output} at ${href}, then upload ${join(output, "optionsheet.xml")} to Excel.`);
}
