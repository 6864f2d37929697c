// Microsoft publishes no schema to check against offline, so these tests hold the rules that Excel enforces.
import { existsSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { parseStringPromise } from "xml2js";
import { manifestXml } from "../../src/cli/manifest";
import { optionsheet, projectFile } from "../support/command.js";

const FOLDER = "https://example.com/R&D/it's%20here/";

/** Every element, in document order. Parsing is strict, so broken XML is a failure. */
async function elementsOf(options) {
  const parsing = { explicitRoot: false, explicitChildren: true, preserveChildrenOrder: true };
  const flattened = (node) => [
    { tag: node["#name"], text: node._, attributes: node.$ ?? {}, children: node.$$?.map((child) => child["#name"]) },
    ...(node.$$ ?? []).flatMap(flattened),
  ];
  return flattened(await parseStringPromise(manifestXml({ url: FOLDER, ...options }), parsing));
}

const valuesOf = (elements, attribute) => elements.flatMap(({ attributes }) => attributes[attribute] ?? []);
const first = (elements, name) => elements.find(({ tag, attributes }) => [tag, attributes["xsi:type"]].includes(name));
const urlsIn = (elements) => valuesOf(elements, "DefaultValue").filter((value) => value.includes("://"));

describe.each([undefined, "DESK"])("with namespace %s", async (namespace) => {
  const elements = await elementsOf({ namespace });
  const resolved = (element) =>
    elements.find(({ attributes }) => attributes.id === element.attributes.resid).attributes.DefaultValue;

  test("elements come in the schema's order", () => {
    const childrenOf = (name) => first(elements, name).children.join(" ");
    expect(childrenOf("OfficeApp")).toBe(
      "Id Version ProviderName DefaultLocale DisplayName Description IconUrl HighResolutionIconUrl SupportUrl Hosts Requirements DefaultSettings Permissions VersionOverrides",
    );
    expect(childrenOf("Workbook")).toBe("Runtimes AllFormFactors DesktopFormFactor");
    expect(childrenOf("CustomFunctions")).toBe(`Script Page Metadata${namespace ? " Namespace" : ""}`);
    expect(childrenOf("Button")).toBe("Label Supertip Icon Action");
    expect(childrenOf("Resources")).toBe("bt:Images bt:Urls bt:ShortStrings bt:LongStrings");
  });

  test("each resource is declared once and used, under an id of at most 32 characters", () => {
    const declared = valuesOf(
      elements.filter(({ tag }) => tag.startsWith("bt:")),
      "id",
    );
    expect(declared.toSorted()).toEqual([...new Set(valuesOf(elements, "resid"))].sort());
    expect(declared.filter((id) => id.length > 32)).toEqual([]);
  });

  test("no string is empty, and there is a namespace only when asked for", () => {
    expect(elements.flatMap(({ attributes }) => Object.values(attributes))).not.toContain("");
    const element = first(elements, "Namespace");
    expect(element && resolved(element)).toBe(namespace);
  });

  test("one long-lived page serves the formulas and the ribbon button's pane", () => {
    const after = (name) => elements[elements.indexOf(first(elements, name)) + 1];
    const users = [first(elements, "Runtime"), first(elements, "FunctionFile"), after("Page"), after("ShowTaskpane")];
    expect(users.map(resolved)).toEqual(Array(4).fill(`${FOLDER}taskpane.html${namespace ? "?namespace=DESK" : ""}`));
    expect(first(elements, "Runtime").attributes.lifetime).toBe("long");
    expect(first(elements, "Set").attributes).toEqual({ Name: "SharedRuntime", MinVersion: "1.1" });
  });
});

test("the id that workbooks store never changes, and the version is one that Office accepts", async () => {
  const elements = await elementsOf();
  expect(first(elements, "Id").text).toBe("72db3b70-2bed-4648-9304-8587dc2cb14d");
  expect(first(elements, "Version").text).toMatch(/^[1-9]\d*(\.\d+){3}$/);
});

test("a revision raises the version, and changes nothing else", async () => {
  const [plain, revised] = await Promise.all(
    [[], ["--revision", "3"]].map((flags) => optionsheet(["manifest", ...flags])),
  );
  const raised = plain.stdout.replace(/\d+(?=<\/Version>)/, (last) => Number(last) + 3);
  expect(revised.stdout).toBe(raised);
  for (const revision of ["1.5", "2x", "1000"])
    expect(await optionsheet(["manifest", "--revision", revision])).toMatchObject({ status: 1, stdout: "" });
});

test.each(["https://example.com/R&D/it's here", FOLDER, `${FOLDER}taskpane.html`])(
  "every address is in the folder of --url %s",
  async (url) => {
    const folders = urlsIn(await elementsOf({ url })).map((address) => address.replace(/(assets\/|help\/)?[^/]+$/, ""));
    expect(new Set(folders)).toEqual(new Set([FOLDER]));
  },
);

test("every address is a file of the build", async () => {
  const files = urlsIn(await elementsOf()).map((url) => url.replace(FOLDER, "dist/web/"));
  expect(files).toContain("dist/web/functions.json");
  expect(files.filter((file) => !existsSync(projectFile(file)))).toEqual([]);
});

test.each([
  [{ url: "http://example.com/" }, "not HTTPS"],
  [{ url: "https://example.com/?key=1" }, "has a query"],
  [{ url: FOLDER, namespace: "" }, "Use a letter"],
  [{ url: FOLDER, namespace: 'A"/>' }, "Use a letter"],
])("%j is refused", (options, message) => expect(() => manifestXml(options)).toThrow(message));

test("the command passes on its flags, and with none prints manifest.xml", async () => {
  const hosted = await optionsheet(["manifest", "--url", FOLDER, "--namespace", "DESK"]);
  expect(hosted.stdout).toBe(manifestXml({ url: FOLDER, namespace: "DESK" }));
  const committed = readFileSync(projectFile("manifest.xml"), "utf8").replaceAll("\r\n", "\n");
  expect((await optionsheet(["manifest"])).stdout, "run `npm run manifest`").toBe(committed);
});
