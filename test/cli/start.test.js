// Each test installs the built command in a scratch folder, with a home and a PATH of its own that hold only
// stand-ins. Microsoft's real tools are out of its reach, so nothing is registered and no certificate is installed.
import { existsSync, cpSync, readFileSync } from "node:fs";
import { get } from "node:https";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { createCA, createCert } from "mkcert";
import { describe, expect, onTestFinished, test } from "vitest";
import { serveFolder } from "../../src/cli/server";
import { projectFile, startNode } from "../support/command.js";
import { scratchFolder } from "../support/scratch.js";

const authority = await createCA({ organization: "Test", countryCode: "US", state: "-", locality: "-", validity: 1 });
const certificate = await createCert({ ca: authority, domains: ["127.0.0.1"], validity: 1 });

/** Logs its call. Like the real tools, it exits with 0 even when it prints an error. */
const standIn = (name) => `#!${process.execPath}
  const call = ["${name}", ...process.argv.slice(2)].join(" ");
  require("node:fs").appendFileSync(process.env.HOME + "/calls", call + "\\n");
  require("node:fs").writeFileSync(process.env.HOME + "/package-seen", require("node:fs").readFileSync("package.json"));
  if (call.includes(process.env.FAILING)) console.error("Error: Unable to do that.");`;

const MAC_EXCEL = { "home/Applications/Microsoft Excel.app/Contents": "" };
const CHECKOUT_TOOLS = Object.fromEntries(
  ["office-addin-debugging", "office-addin-dev-certs"].map((tool) => [
    `app/node_modules/${tool}/cli.js`,
    standIn(tool),
  ]),
);

function machine(platform, files = {}, variables = {}) {
  const root = scratchFolder({
    "platform.cjs": `Object.defineProperty(process, "platform", { value: "${platform}" });`,
    "app/package.json": '{ "type": "module" }',
    "app/dist/web/taskpane.html": "the pane",
    "package.json": '{ "scripts": { "dev-server": "the user\'s own" } }',
    "app/dist/web/functions.json": '{ "functions": [{ "name": "BS.PRICE" }] }',
    "app/dist/web/assets/icon-32.png": "an icon",
    "app/dist/preview/index.html": "the preview",
    "home/.office-addin-dev-certs/localhost.crt": certificate.cert,
    "home/.office-addin-dev-certs/localhost.key": certificate.key,
    "bin/npx": standIn("npx"),
    ...files,
  });
  cpSync(projectFile("dist/node"), join(root, "app/dist/node"), { recursive: true });
  const home = join(root, "home");
  const env = { HOME: home, PATH: join(root, "bin"), ...variables };
  const run = (...args) => startNode(["-r", "./platform.cjs", "app/dist/node/cli.js", ...args], { cwd: root, env });
  const calls = () => (existsSync(`${home}/calls`) ? readFileSync(`${home}/calls`, "utf8").trim().split("\n") : []);
  return { run, calls, home, manifest: join(home, ".optionsheet/optionsheet.xml") };
}

async function urlOf({ child, output }) {
  const isSettled = () => output.stdout.includes("://") || child.exitCode !== null;
  await expect.poll(isSettled, { timeout: 60_000 }).toBe(true);
  expect(output).toMatchObject({ stderr: "" });
  return /https?:\S+/.exec(output.stdout)[0];
}

const secure = (url) =>
  new Promise((resolve, reject) =>
    get(url.replace("localhost", "127.0.0.1"), { ca: authority.cert }, resolve).on("error", reject),
  );
const securePage = async (url) => text(await secure(url));

// The stand-ins are scripts with a #! line, and a Mac's own Excel would be found.
describe.runIf(process.platform === "linux")("optionsheet start", () => {
  test.each(["linux", "darwin"])("on %s without Excel says so, and serves the preview until stop", async (platform) => {
    const { run, calls } = machine(platform);
    const started = run("start", "--port", "0");
    const url = await urlOf(started);
    expect(started.output.stdout).toContain("Excel is not installed");
    expect(url).toMatch(/^http:\/\/127\.0\.0\.1:/);
    expect(await (await fetch(url)).text()).toBe("the preview");
    expect((await run("stop").ended).status).toBe(0);
    expect((await started.ended).status).toBe(0);
    expect(calls()).toEqual([]);
  });

  test("with Excel serves the add-in over HTTPS and sideloads it, and stop undoes both", async () => {
    const { run, calls, manifest } = machine("darwin", { ...MAC_EXCEL, ...CHECKOUT_TOOLS });
    const started = run("start", "--port", "0", "--namespace", "DESK");
    const page = `${await urlOf(started)}taskpane.html`;
    expect(readFileSync(manifest, "utf8")).toContain(`"${page}?namespace=DESK"`);
    expect(await securePage(page)).toBe("the pane");
    expect((await run("stop").ended).status).toBe(0);
    expect((await started.ended).status).toBe(0);
    expect((await run("stop").ended).stdout).toContain("nothing to stop");
    expect(calls()).toEqual([
      "office-addin-dev-certs install",
      `office-addin-debugging start ${manifest} desktop --no-debug`,
      `office-addin-debugging stop ${manifest} desktop`,
    ]);
  });

  test("from an installed package reaches the tools through npx, and stop unregisters after Ctrl+C", async () => {
    const { run, calls, manifest } = machine("darwin", MAC_EXCEL);
    const started = run("start", "--port", "0");
    await urlOf(started);
    started.child.kill("SIGINT");
    await started.ended;
    await run("stop").ended;
    const npx = "npx --yes --legacy-peer-deps --ignore-scripts -p office-addin-debugging@7.0.0 -p semver@7";
    expect(calls().slice(1)).toEqual([
      `${npx} office-addin-debugging start ${manifest} desktop --no-debug`,
      `${npx} office-addin-debugging stop ${manifest} desktop`,
    ]);
  });

  test("keeps the user's package.json, and so its dev-server script, from Microsoft's tools", async () => {
    const { run, home } = machine("darwin", MAC_EXCEL);
    await urlOf(run("start", "--port", "0"));
    expect(JSON.parse(readFileSync(join(home, "package-seen"), "utf8"))).toEqual({});
  });

  test.each([
    ["linux", {}],
    ["darwin", MAC_EXCEL],
  ])("--web on %s serves what Excel on the web needs, and sideloads nothing", async (platform, excel) => {
    const { run, calls } = machine(platform, { ...excel, ...CHECKOUT_TOOLS });
    const started = run("start", "--web", "--port", "0");
    const url = await urlOf(started);
    const [, manifest] = /Upload My Add-in, and pick (.*)/.exec(started.output.stdout);
    expect(readFileSync(manifest, "utf8")).toContain(`"${url}functions.json"`);
    const metadata = await secure(`${url}functions.json`);
    expect(metadata.headers).toMatchObject({ "access-control-allow-origin": "*", "cache-control": "no-cache" });
    expect(JSON.parse(await text(metadata)).functions[0].helpUrl).toBe(`${url}help/bs-price.html`);
    const caching = async (file) => (await secure(url + file)).resume().headers["cache-control"];
    expect(await caching("assets/icon-32.png")).toMatch(/^public, max-age=[1-9]/);
    expect(await caching("taskpane.html")).toBe("no-cache");
    await run("stop").ended;
    expect((await started.ended).status).toBe(0);
    expect(calls()).toEqual(["office-addin-dev-certs install"]);
  });

  test.each(["certs install", "debugging start"])("fails, and leaves no server, if %s fails", async (FAILING) => {
    const { run } = machine("darwin", MAC_EXCEL, { FAILING });
    const stderr = expect.stringMatching(`Unable to do that[^]*${FAILING}" failed`);
    expect(await run("start", "--port", "0").ended).toEqual({ status: 1, stdout: "", stderr });
  });

  test("is not needed for the preview, which leaves Excel alone", async () => {
    const { run, calls } = machine("darwin", MAC_EXCEL);
    expect(await (await fetch(await urlOf(run("preview", "--port", "0")))).text()).toBe("the preview");
    expect(calls()).toEqual([]);
  });

  test("on a busy port says what to do, and takes no other", async () => {
    const occupant = await serveFolder(scratchFolder());
    onTestFinished(occupant.close);
    const { port } = new URL(occupant.url);
    const ended = await machine("linux").run("start", "--port", port).ended;
    expect(ended).toMatchObject({ status: 1, stderr: expect.stringMatching(`^Port ${port} is in use.*--port`) });
  });
});

test("the server gives a folder's files with their types, and nothing beside it", async () => {
  const site = await serveFolder(join(scratchFolder({ "site/a b.js": "1", "beside.txt": "2" }), "site"));
  onTestFinished(site.close);
  const script = await fetch(`${site.url}a%20b.js?version=1`);
  expect([script.headers.get("content-type"), await script.text()]).toEqual(["text/javascript", "1"]);
  for (const path of ["absent.js", "..%2fbeside.txt", "%", "%00"])
    expect((await fetch(site.url + path)).status).toBe(404);
});
