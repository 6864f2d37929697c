import { existsSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { FORMULAS } from "../../src/functions/catalogue.ts";

const built = (name) => readFileSync(`dist/web/${name}`);
const metadata = JSON.parse(built("functions.json"));

describe("functions.json", () => {
  test("describes every formula, and lets errors reach them", () => {
    expect(metadata.functions.map(({ name }) => name)).toEqual(FORMULAS.map(({ name }) => name));
    expect(metadata.allowErrorForDataTypeAny).toBe(true);
  });

  test("leaves data types off, which together with errors crash Office 2021", () => {
    expect(Object.keys(metadata).filter((key) => key.startsWith("allow"))).toEqual(["allowErrorForDataTypeAny"]);
  });

  test("gives each formula a page of help in the site", () => {
    for (const { name, helpUrl } of metadata.functions)
      expect(String(built(helpUrl.replace("https://localhost:7301/", ""))), name).toContain(`<h1>${name}</h1>`);
  });

  test("BS.PRICE keeps the id and the arguments that workbooks store", () => {
    const { id, parameters } = metadata.functions.find(({ name }) => name === "BS.PRICE");
    expect(id).toBe("BS_PRICE");
    expect(parameters.map(({ name, optional }) => (optional ? `[${name}]` : name)).join(", ")).toBe(
      "type, spot, strike, years, rate, vol, [yield], [dividends], [options]",
    );
  });

  test.each(metadata.functions)(
    "$name is within Excel's rules",
    ({ id, name, description, parameters, result, options }) => {
      expect(id).toMatch(/^[A-Z][A-Z0-9_]*$/);
      expect(metadata.functions.filter((other) => other.id === id)).toHaveLength(1);
      expect(name).toMatch(/^[A-Z][A-Z0-9.]{2,127}$/);
      expect(name).not.toMatch(/^[A-Z]{1,3}\d+$/);
      expect(description).toMatch(/\S/);
      expect(options.cancelable).toBe(true);
      expect(result.dimensionality).toBe("matrix");
      for (const parameter of parameters)
        expect(parameter).toMatchObject({
          type: "any",
          dimensionality: "matrix",
          description: expect.stringMatching(/\S/),
        });
      const isOptional = parameters.map(({ optional }) => optional === true);
      expect(isOptional).toEqual(isOptional.toSorted());
    },
  );
});

describe("the site", () => {
  const linked = [...String(built("taskpane.html")).matchAll(/(?:src|href)="([^"?]+)/g)].map(([, url]) => url);
  const own = linked.filter((url) => !url.startsWith("https:"));

  test("links to office.js and to its own files, by relative paths", () => {
    expect(linked.filter((url) => !own.includes(url))).toEqual([
      "https://appsforoffice.microsoft.com/lib/1/hosted/office.js",
    ]);
    expect(own).toContain("taskpane.js");
    for (const url of own) expect(!url.startsWith("/") && existsSync(`dist/web/${url}`), url).toBe(true);
  });

  test.each([16, 32, 64, 80, 128])("has a PNG icon of %i pixels", (size) => {
    const icon = built(`assets/icon-${size}.png`);
    expect([icon.toString("latin1", 1, 4), icon.readUInt32BE(16), icon.readUInt32BE(20)]).toEqual(["PNG", size, size]);
  });
});
