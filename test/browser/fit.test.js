import { describe, expect, test } from "vitest";
import { HOSTS } from "./hosts.js";
import { settled, showTab } from "./pane.js";
import { button, eventually, field, status, useSite } from "./site.js";

const open = useSite();

describe.each(HOSTS)("$name", (host) => {
  test("the selected fit's smile is drawn over its quotes, at the vols that the sheet computes", async () => {
    const page = await host.open(open);
    await showTab(page, "Formulas");
    await button(page, "Insert example: Model fit").click();
    await eventually(async () => (await host.values(page, "F44"))[0][0]).toBeGreaterThan(0.1);
    const oneYear = (await host.values(page, "A19:F44")).filter((row) => row[2] === 1);

    await showTab(page, "Explore");
    await host.select(page, "A5");
    await button(page, "Use selection").click();
    await eventually(() => status(page)).toContain("nothing to show in A5");

    await host.select(page, "B10");
    const smile = page.getByRole("region", { name: "Fitted smile" });
    // The worst expiry is named only beside another.
    await eventually(() => smile.innerText()).toMatch(/It is worst at [\d.]+ days/);
    await field(page, "Expiry").selectOption("365 days");
    await eventually(() => smile.innerText()).toMatch(/HESTON\.FIT in .*A8[^]*these 6 quotes .* all 26/);
    await settled(page);
    await smile.getByRole("button", { name: "Send to sheet" }).click();
    await eventually(() => status(page)).toContain('Added the sheet "Fitted smile');
    const [header, ...rows] = await host.values(page, "A5:D60");
    expect(header).toEqual(["Strike", "Fitted", "Put quotes", "Call quotes"]);
    expect(oneYear).toHaveLength(6);
    for (const [type, strike, , vol, , fitted] of oneYear) {
      const row = rows.find(([x]) => x === strike);
      expect(row[1]).toBeCloseTo(100 * fitted, 6);
      expect(row[type === "put" ? 2 : 3]).toBeCloseTo(100 * vol, 6);
    }
  });
});
